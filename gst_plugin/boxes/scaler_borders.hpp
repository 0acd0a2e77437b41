// videoscale scales a frame's boxes as if it added no borders, so they miss their objects.
#pragma once

#include <gst/gst.h>

#include <optional>

namespace xbin::gst {

/// The shape of the picture between the borders, as width over height, if a scaler before this sink
/// pad adds any and nothing behind it looks like a detector.
std::optional<double> aspectRatioBetweenBorders(GstPad* sink);

}  // namespace xbin::gst
