// Detects a scaler upstream that adds borders. videoscale scales a frame's boxes as if it added
// none, so they miss their objects.
#pragma once

#include <gst/gst.h>

#include <optional>

namespace xbin::gst {

/// Returns the aspect ratio (width / height) of the image between the borders, if a scaler upstream
/// of this sink pad adds any, and no element between the two looks like a detector.
std::optional<double> aspectRatioBetweenBorders(GstPad* sink);

}  // namespace xbin::gst
