// The paths of all faces in a file.
#pragma once

#include <map>
#include <vector>

#include "vision/faces/face.hpp"

namespace xbin::cli {

/// People type times to the millisecond, so two that are closer than this many seconds are the
/// same.
inline constexpr double kSameTime = 0.00051;

/// A box in upright pixels.
struct TimedBox {
  double time = 0;
  vision::Rect box;
};

struct Track {
  /// Their times rise, and there is at least one. The box moves evenly from one to the next.
  std::vector<TimedBox> boxes;
  /// If not, it was typed, and is covered right into its corners.
  bool isFace = true;
};
/// The key is the track's number.
using Tracks = std::map<int, Track>;

/// The same path, without the entries that even movement makes needless.
std::vector<TimedBox> simplified(const std::vector<TimedBox>& boxes);

/// The upright boxes for a picture that is shown from `begin` until `end`.
vision::Faces facesDuring(const Tracks& tracks, double begin, double end);

}  // namespace xbin::cli
