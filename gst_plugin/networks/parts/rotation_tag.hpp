// What a stream's tags say about turning its frames upright.
#pragma once

#include <gst/video/video.h>

#include <optional>

namespace xbin::gst {

/// For a tag event that has arrived at the pad. Nothing if it has no word on rotation.
std::optional<GstVideoOrientationMethod> rotationIn(GstEvent* event, GstPad* sink);

}  // namespace xbin::gst
