// Finds out from the faces which way up a frame is, since its tag may be stale or missing.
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

/// Takes the faces that a search has found while it assumed one orientation. The best of
/// them vote on which way is up. If they do not tell, the probe looks for others. If another way
/// wins, the whole frame is searched that way, and what is found replaces the weaker `faces`.
std::optional<Orientation> findUpright(Detector& detector, const View& view, const Pyramid& pyramid,
                                       Orientation assumed, const RotationProbe& probe,
                                       Criteria criteria, Detections& faces);

}  // namespace xbin::vision
