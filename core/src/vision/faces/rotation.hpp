// Finds out from the faces which way up a frame is, since its rotation tag may be stale or missing.
#pragma once

#include <optional>

#include "vision/faces/cascade.hpp"
#include "vision/faces/pyramid.hpp"

namespace xbin::vision {

/// Where to look for faces that are not upright.
struct RotationProbe {
  std::vector<Rect> areas;
  std::vector<int> quarterTurns;
};

/// Returns the orientation that makes the frame upright, if the faces tell it. `faces` are those
/// that a detection found in the `assumed` orientation, and the best of them vote. If none can
/// vote, the probe looks for others, and adds them. If another orientation wins, the detector runs
/// on the whole frame in that one, and what it finds replaces the weaker `faces`.
std::optional<Orientation> findUpright(Detector& detector, const View& view, const Pyramid& pyramid,
                                       Orientation assumed, const RotationProbe& probe,
                                       Criteria criteria, Detections& faces);

}  // namespace xbin::vision
