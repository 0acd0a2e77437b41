// This header puts the element in a harness, and represents a frame as one image of doubles for
// each component.
#pragma once

#include <gst/check/gstharness.h>
#include <gst/video/video.h>
#include <gtest/gtest.h>

#include <memory>
#include <string>
#include <vector>

#include "support/reference.hpp"

namespace xbin::test {

struct Unref {
  void operator()(GstBuffer* buffer) const { gst_buffer_unref(buffer); }
};
using BufferPtr = std::unique_ptr<GstBuffer, Unref>;

/// The components are in GStreamer's order: Y, U, V or R, G, B, and then alpha.
using Components = std::vector<Samples>;

double largestDifference(const Components& a, const Components& b);

/// Frees a message, and returns its text if it is an error or a warning.
std::string takeText(GstMessage* message);

/// Succeeds if there is exactly one text, and it contains these words.
testing::AssertionResult isOneWith(const std::vector<std::string>& texts, const std::string& words);

/// Returns a count from an element's `stats`.
guint64 statOf(GstElement* element, const char* name);

const std::vector<std::string>& allFormats();

/// This describes a video format. It takes the layouts only from GStreamer, never from the element.
class Video {
 public:
  /// `extra` is added to the caps.
  Video(const std::string& format, int width, int height, const std::string& extra = "");

  const std::string& caps() const { return caps_; }
  const GstVideoInfo& info() const { return info_; }
  bool isYuv() const { return GST_VIDEO_INFO_IS_YUV(&info_); }
  bool hasAlpha() const { return GST_VIDEO_INFO_HAS_ALPHA(&info_); }
  bool isChroma(int c) const { return isYuv() && (c == 1 || c == 2); }
  double highest() const { return (1 << info_.finfo->depth[0]) - 1; }
  double black(int c) const;
  double range(int c) const;
  /// These return how many pixels of the frame one sample covers, across and down.
  int across(int c) const { return 1 << info_.finfo->w_sub[c]; }
  int down(int c) const { return 1 << info_.finfo->h_sub[c]; }

  /// valueAt gets each component's own coordinates; the results are rounded.
  Components make(const std::function<double(int x, int y, int c)>& valueAt) const;
  /// Returns noise in which alpha, if there is any, is opaque.
  Components noise(Random& random) const;

  BufferPtr pack(const Components& components) const;
  /// Packs a frame with `padding` bytes after each row, as many rows after each plane, and a video
  /// meta.
  BufferPtr packPadded(const Components& components, int padding) const;
  Components unpack(GstBuffer* buffer) const;
  /// Unpacks a frame through GstVideoConverter.
  Components convert(GstBuffer* buffer) const;

 private:
  /// Most interlaced 4:2:0 layouts give each field chroma for all of its own rows.
  int rowsOf(int c) const;
  /// Calls visit(c, x, y, the sample's address).
  template <class Visit>
  void forEachSample(GstBuffer* buffer, GstMapFlags access, const Visit& visit) const;
  void fill(GstBuffer* buffer, const Components& components) const;

  std::string caps_;
  GstVideoInfo info_;
};

class Element {
 public:
  /// The properties are written as in a launch line.
  Element(const Video& video, const std::string& properties,
          const std::string& factory = "xbinomial");
  Element(const Element&) = delete;
  Element& operator=(const Element&) = delete;
  ~Element();

  GstHarness* harness() const { return harness_; }
  GstElement* element() const { return harness_->element; }
  void set(const char* name, const std::string& value) const;
  void setVideo(const Video& video);

  /// Returns the buffer that came out, or null if none did.
  BufferPtr push(BufferPtr buffer);
  Components filter(const Components& components);
  /// Returns the message of the next error on the bus, or an empty string.
  std::string error() const;
  /// Returns the messages of all warnings on the bus since the last call.
  std::vector<std::string> warnings() const;

 private:
  Video video_;
  GstHarness* harness_ = nullptr;
  GstBus* bus_;
};

inline Components filtered(const Video& video, const std::string& properties,
                           const Components& in) {
  return Element(video, properties).filter(in);
}

}  // namespace xbin::test
