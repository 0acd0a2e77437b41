// Users give places and directions as they see the picture, but a video's frames may be stored on
// their side. These functions translate.
#pragma once

#include <vector>

#include "properties/zones.hpp"
#include "vision/view.hpp"

namespace xbin::cli {

vision::Rect uprightBounds(const vision::View& view);
vision::Rect toStored(const vision::Rect& upright, const vision::View& view);
vision::Rect toUpright(const vision::Rect& stored, const vision::View& view);

/// The zones as boxes and polygons in stored pixels.
std::vector<video::Box> toStored(const gst::Zones& zones, const vision::View& view);
/// The same blur, with its axis turned.
Params toStored(Params blur, vision::Orientation orientation);

}  // namespace xbin::cli
