// One detection on a frame, in two phases. Windows propose candidates, and crops around the
// doubtful ones then decide: they find small faces that scored too low, and reject large false
// ones.
#pragma once

#include <span>

#include "vision/faces/detector.hpp"

namespace xbin::vision {

struct Criteria {
  double threshold = 0;
  /// Faces are expected at these boxes. Half the threshold is enough there.
  std::span<const Detection> known = {};
  /// These expected faces get a crop even if no window proposes them.
  std::span<const Detection> followed = {};
  /// Crops of candidates below the threshold may take this fraction of the windows' pixels.
  double effort = 0;
  /// A candidate below the threshold gets no crop if its longer side is shorter than this.
  double smallestFace = 0;
  /// If true, small candidates get crops in every rotation, as large ones always do.
  bool anyWayUp = false;
  bool isVideo = false;
};

/// Returns the faces in the windows, with the best first.
Detections detect(Detector& detector, const View& view, std::span<const Window> windows,
                  const Criteria& criteria);

/// Returns the best face in the middle of each crop. The score is 0 where there is none.
Detections detectInCrops(Detector& detector, const View& view, std::span<const Window> crops);

}  // namespace xbin::vision
