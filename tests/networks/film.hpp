// A Film is a pipeline that paints frames, sends them through an element named x, and keeps what
// comes out.
#pragma once

#include <array>
#include <mutex>
#include <opencv2/core.hpp>

#include "gst/pipeline.hpp"

namespace xbin::test {

struct Script {
  int frames = 1;
  /// Each frame is BGR, and grey before it is painted.
  std::function<void(cv::Mat& frame, int number)> paint = [](cv::Mat&, int) {};
  cv::Size size = {640, 192};
  std::string format = "BGR";
  std::string before = {};  ///< These elements go before x, each followed by "!".
  std::string after = {};   ///< These elements go after x, in the same form.
  bool live = false;
  int rate = 30;
};

class Film : public Pipeline {
 public:
  struct Shot {
    cv::Mat pixels;
    GstClockTime time;
    GstClockTime duration;
    GstClockTime shownAt;  ///< This is the clock's running time when the frame left.
  };

  Film(const std::string& element, const Script& script)
      : Pipeline("videotestsrc name=camera pattern=black num-buffers=" +
                 std::to_string(script.frames) + (script.live ? " is-live=true" : "") +
                 " ! video/x-raw,format=BGR,framerate=" + std::to_string(script.rate) +
                 "/1,width=" + std::to_string(script.size.width) +
                 ",height=" + std::to_string(script.size.height) +
                 " ! videoconvert ! video/x-raw,format=" + script.format + " ! " + script.before +
                 element + " name=x ! " + script.after +
                 "videoconvert ! video/x-raw,format=BGR ! fakesink name=out") {
    edit("camera", "src", [script](GstBuffer* buffer) {
      withPixels(buffer, script.size, GST_MAP_WRITE, [&](cv::Mat pixels) {
        pixels = cv::Scalar::all(kGrey);
        script.paint(pixels, static_cast<int>(GST_BUFFER_OFFSET(buffer)));
      });
    });
    watch("out", "sink", [this](GstBuffer* buffer) { keep(buffer); });
  }
  ~Film() { gst_element_set_state(top(), GST_STATE_NULL); }

  static constexpr int kGrey = 128;

  GstElement* top() const { return GST_ELEMENT_PARENT(element("x")); }

  /// Plays to the end, which must come without a message.
  std::vector<Shot> shoot() {
    EXPECT_EQ(finish(), "");
    EXPECT_EQ(warnings(), std::vector<std::string>());
    return shots();
  }
  std::vector<Shot> shots() const {
    const std::lock_guard lock(mutex_);
    return shots_;
  }

  /// Sends a rotation tag ahead of the first frame, from an identity named "tagged".
  void tag(const std::string& orientation) const {
    watch("tagged", "sink", [this, orientation](GstBuffer* buffer) {
      if (GST_BUFFER_PTS(buffer) != 0) return;
      GstTagList* tags = gst_tag_list_new(GST_TAG_IMAGE_ORIENTATION, orientation.c_str(), nullptr);
      gst_pad_push_event(pad("tagged", "src"), gst_event_new_tag(tags));
    });
  }

  /// Returns the latency that the element reports for a live source, less the source's own.
  GstClockTime addedLatency() const {
    const auto latencyAt = [&](const char* name) {
      GstQuery* query = gst_query_new_latency();
      GstClockTime least = 0;
      EXPECT_TRUE(gst_pad_query(pad(name, "src"), query));
      gst_query_parse_latency(query, nullptr, &least, nullptr);
      gst_query_unref(query);
      return least;
    };
    return latencyAt("x") - latencyAt("camera");
  }

 private:
  template <class Use>
  static void withPixels(GstBuffer* buffer, cv::Size size, GstMapFlags access, const Use& use) {
    GstMapInfo map;
    ASSERT_TRUE(gst_buffer_map(buffer, &map, access));
    use(cv::Mat(size, CV_8UC3, map.data, GST_ROUND_UP_4(3 * size.width)));
    gst_buffer_unmap(buffer, &map);
  }

  void keep(GstBuffer* buffer) {
    GstCaps* caps = gst_pad_get_current_caps(pad("out", "sink"));
    GstVideoInfo info;
    gst_video_info_from_caps(&info, caps);
    gst_caps_unref(caps);
    const GstClockTime now = gst_element_get_current_running_time(element("out"));
    withPixels(buffer, {info.width, info.height}, GST_MAP_READ, [&](const cv::Mat& pixels) {
      const std::lock_guard lock(mutex_);
      shots_.push_back({pixels.clone(), buffer->pts, buffer->duration, now});
    });
  }

  mutable std::mutex mutex_;
  std::vector<Shot> shots_;
};

inline const cv::Scalar kRed = {0, 0, 255};
inline const cv::Scalar kBlue = {255, 0, 0};
inline const cv::Scalar kGreen = {0, 255, 0};

/// Returns how many pixels have about this colour.
inline int countOf(const cv::Mat& pixels, const cv::Scalar& colour) {
  cv::Mat near;
  cv::inRange(pixels, colour - cv::Scalar::all(60), colour + cv::Scalar::all(60), near);
  return cv::countNonZero(near);
}

/// These are the values of the orientation tag, each with how a picture that has it is stored.
inline const std::array<std::pair<const char*, const char*>, 8> kRotations = {{
    {"rotate-0", "identity"},
    {"rotate-90", "90l"},
    {"rotate-180", "180"},
    {"rotate-270", "90r"},
    {"flip-rotate-0", "horiz"},
    {"flip-rotate-90", "ur-ll"},
    {"flip-rotate-180", "vert"},
    {"flip-rotate-270", "ul-lr"},
}};

}  // namespace xbin::test
