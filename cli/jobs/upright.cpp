// This file applies a picture's orientation to rectangles, polygons and the angle of a blur.
#include "jobs/upright.hpp"

#include <cmath>

namespace xbin::cli {

vision::Rect uprightBounds(const vision::View& view) { return toUpright(view.bounds(), view); }

vision::Rect toStored(const vision::Rect& upright, const vision::View& view) {
  const vision::Rect bounds = uprightBounds(view);
  return view.orientation.stored(upright, bounds.width, bounds.height);
}

vision::Rect toUpright(const vision::Rect& stored, const vision::View& view) {
  return view.orientation.upright(stored, view.frame.width, view.frame.height);
}

std::vector<video::Box> UprightZones::in(const std::shared_ptr<const properties::Zones>& zones,
                                         const vision::View& view) {
  const vision::Rect bounds = uprightBounds(view);
  placed_.place(zones, static_cast<int>(bounds.width), static_cast<int>(bounds.height));
  std::vector<video::Box> boxes;
  for (const video::Box& upright : placed_.boxes()) {
    const vision::Rect place =
        toStored({upright.x, upright.y, upright.width, upright.height}, view);
    video::Box& box = boxes.emplace_back(video::Box{place.x, place.y, place.width, place.height});
    box.interpretation = upright.interpretation;
    if (!upright.polygon) continue;
    // A polygon's corners are relative to its box, so they are oriented within that box.
    auto corners = std::make_shared<std::vector<video::Point>>();
    for (const auto& [x, y] : *upright.polygon) {
      const vision::Rect corner = view.orientation.stored({x, y}, upright.width, upright.height);
      corners->push_back({corner.x, corner.y});
    }
    box.polygon = std::move(corners);
  }
  return boxes;
}

Params toStored(Params blur, vision::Orientation orientation) {
  // A round blur is the same at any angle.
  if (blur.sigmaY < 0 || blur.sigmaY == blur.sigmaX) return blur;
  if (orientation.mirrorsX != orientation.mirrorsY) blur.angle = -blur.angle;
  if (orientation.transposes) blur.angle = std::remainder(90 - blur.angle, 180);
  return blur;
}

}  // namespace xbin::cli
