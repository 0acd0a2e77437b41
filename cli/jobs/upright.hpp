// This file converts between two systems of coordinates. Users give positions and directions in the
// upright picture, as a player shows it. A video's frames may be stored rotated or mirrored, and
// are filtered as they are stored.
#pragma once

#include <vector>

#include "properties/zones.hpp"
#include "vision/view.hpp"

namespace xbin::cli {

vision::Rect uprightBounds(const vision::View& view);
vision::Rect toStored(const vision::Rect& upright, const vision::View& view);
vision::Rect toUpright(const vision::Rect& stored, const vision::View& view);

/// This class converts the user's zones to boxes for each picture of one file.
class UprightZones {
 public:
  /// Returns the zones as boxes and polygons in stored pixels.
  std::vector<video::Box> in(const std::shared_ptr<const properties::Zones>& zones,
                             const vision::View& view);

 private:
  properties::PlacedZones placed_;
};

/// Returns the same blur, with its angle converted from the upright picture to the stored one.
Params toStored(Params blur, vision::Orientation orientation);

}  // namespace xbin::cli
