// What a stream's tags say about rotating its frames upright. An element may have rotated them and
// left the tag, so the core takes this only as a hint.
#pragma once

#include <gst/video/video.h>

#include <array>
#include <optional>

#include "vision/geometry.hpp"

namespace xbin::gst {

class RotationTags {
 public:
  void onTagEvent(GstEvent* event) {
    GstTagList* tags = nullptr;
    gst_event_parse_tag(event, &tags);
    GstVideoOrientationMethod method = GST_VIDEO_ORIENTATION_IDENTITY;
    if (!gst_video_orientation_from_tag(tags, &method)) return;
    (gst_tag_list_get_scope(tags) == GST_TAG_SCOPE_STREAM ? ofStream_ : global_) = method;
  }

  /// The stream's own tag takes precedence over the whole file's.
  vision::Orientation orientation() const {
    // These are in the order of GstVideoOrientationMethod.
    constexpr std::array<vision::Orientation, 8> kOrientations = {{
        {false, false, false},  // identity
        {true, true, false},    // 90r
        {false, true, true},    // 180
        {true, false, true},    // 90l
        {false, true, false},   // horiz
        {false, false, true},   // vert
        {true, false, false},   // ul-lr
        {true, true, true},     // ur-ll
    }};
    return kOrientations.at(ofStream_.value_or(global_.value_or(GST_VIDEO_ORIENTATION_IDENTITY)));
  }

 private:
  std::optional<GstVideoOrientationMethod> ofStream_;
  std::optional<GstVideoOrientationMethod> global_;
};

}  // namespace xbin::gst
