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

/// Places zones on each picture of one file.
class UprightZones {
 public:
  /// Gives boxes and polygons in stored pixels.
  std::vector<video::Box> in(const std::shared_ptr<const properties::Zones>& zones,
                             const vision::View& view);

 private:
  properties::PlacedZones placed_;
};

/// The same blur, with its axis turned.
Params toStored(Params blur, vision::Orientation orientation);

}  // namespace xbin::cli
