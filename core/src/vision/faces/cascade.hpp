// One search of a frame, in two stages. Windows propose candidates, and close-ups then decide about
// those in doubt: they find small faces that scored too low, and reject large false ones.
#pragma once

#include <span>

#include "vision/faces/detector.hpp"

namespace xbin::vision {

struct Criteria {
  double threshold = 0;
  /// Where faces are expected. Half the threshold is enough there.
  std::span<const Detection> known = {};
  /// Expected faces that get a close-up even if no window proposes them.
  std::span<const Detection> followed = {};
  /// What may be spent on candidates below the threshold, as a share of the windows' pixels.
  double effort = 0;
  double smallestFace = 0;  ///< No effort is spent on a candidate whose longer side is shorter.
  /// Small candidates get close-ups in every rotation, as large ones always do.
  bool anyWayUp = false;
  bool isVideo = false;
};

/// The faces in the windows, with the best first.
Detections detect(Detector& detector, const View& view, std::span<const Window> windows,
                  const Criteria& criteria);

/// For each close-up, the best face in its middle. The score is 0 where there is none.
Detections detectInCrops(Detector& detector, const View& view, std::span<const Window> crops);

}  // namespace xbin::vision
