// This header runs pipelines around an xbinomialmask named x, whose output tells which mask each
// frame got.
#pragma once

#include <cstdio>
#include <filesystem>
#include <mutex>

#include "gst/pipeline.hpp"

namespace xbin::test {

inline std::string source(int frames, const std::string& properties = "", int width = 64) {
  return "videotestsrc pattern=white num-buffers=" + std::to_string(frames) + " " + properties +
         " ! video/x-raw,format=RGB,framerate=30/1,height=48,width=" + std::to_string(width) +
         " ! ";
}

/// The edges of a white frame are black, so a flat mask shows in it as its own negative.
inline const std::string kElement = " xbinomialmask name=x mode=edge ";
inline const std::string kBlack =
    "videotestsrc pattern=black ! video/x-raw,format=RGB,width=8,height=6 ! ";

/// Notes the first pixel of each frame that leaves the element.
class Watched : public Pipeline {
 public:
  explicit Watched(const std::string& line) : Pipeline(line) {
    watch("x", "src", [this](GstBuffer* buffer) {
      guint8 first = 0;
      gst_buffer_extract(buffer, 0, &first, 1);
      const std::lock_guard lock(mutex_);
      seen_.emplace_back(GST_BUFFER_PTS(buffer), first);
    });
  }
  ~Watched() { gst_element_set_state(top(), GST_STATE_NULL); }

  GstElement* top() const { return GST_ELEMENT_PARENT(element("x")); }
  std::vector<std::pair<GstClockTime, int>> seen() {
    const std::lock_guard lock(mutex_);
    return seen_;
  }
  int count(int value) {
    int count = 0;
    for (const auto& [time, first] : seen()) count += first == value;
    return count;
  }

  /// Makes each mask's level the number of its frame, and each frame as white as before a codec.
  void numberMasks() const {
    paint("sink", [](GstBuffer*) { return 255; });
    paint("mask", [](GstBuffer* mask) { return numberAt(mask->pts); });
  }
  /// This is like numberMasks(), but numbers the masks in the order in which they come, whatever
  /// their times.
  void countMasks() {
    paint("sink", [](GstBuffer*) { return 255; });
    paint("mask", [count = 0](GstBuffer*) mutable { return count++ % 200; });
  }
  /// Returns how many frames went out under another mask than the one with their own number.
  int mismatches() {
    int count = 0;
    int number = 0;
    for (const auto& [time, first] : seen()) count += 255 - first != number++ % 200;
    return count;
  }
  static int numberAt(GstClockTime time) {
    return gst_util_uint64_scale_round(time, 30, GST_SECOND) % 200;
  }

  bool seek(double seconds, int flags = 0) const {
    const bool sought = gst_element_seek_simple(
        top(), GST_FORMAT_TIME, static_cast<GstSeekFlags>(GST_SEEK_FLAG_FLUSH | flags),
        seconds * GST_SECOND);
    return sought && gst_element_get_state(top(), nullptr, nullptr, 20 * GST_SECOND) ==
                         GST_STATE_CHANGE_SUCCESS;
  }
  void pause() const {
    gst_element_set_state(top(), GST_STATE_PAUSED);
    gst_element_get_state(top(), nullptr, nullptr, 20 * GST_SECOND);
  }

 private:
  void paint(const char* pad, std::function<int(GstBuffer*)> levelOf) const {
    edit("x", pad, [levelOf = std::move(levelOf)](GstBuffer* buffer) {
      gst_buffer_memset(buffer, 0, levelOf(buffer), gst_buffer_get_size(buffer));
    });
  }

  std::mutex mutex_;
  std::vector<std::pair<GstClockTime, int>> seen_;
};

inline std::string temporaryPath() {
  return testing::TempDir() + "xbinomial-" + std::to_string(g_random_int());
}

/// This file is written by the first part of a launch line, and is removed afterwards.
class Recording {
 public:
  explicit Recording(const std::string& start) {
    EXPECT_EQ(Pipeline(start + "filesink location=" + path_).finish(), "");
  }
  ~Recording() { std::remove(path_.c_str()); }

  std::string source() const { return " filesrc location=" + path_ + " ! "; }

 private:
  std::string path_ = temporaryPath();
};

/// This is like a Recording, but has a file for each buffer.
class NumberedFiles {
 public:
  explicit NumberedFiles(const std::string& start) {
    std::filesystem::create_directory(folder_);
    EXPECT_EQ(Pipeline(start + "multifilesink location=" + folder_ + "/%d").finish(), "");
  }
  ~NumberedFiles() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  std::string source() const { return " multifilesrc location=" + folder_ + "/%d ! "; }

 private:
  std::string folder_ = temporaryPath();
};

}  // namespace xbin::test
