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

/// Its times rise, and it is never empty. The box moves evenly from one entry to the next.
using Track = std::vector<TimedBox>;
/// The key is the track's number.
using Tracks = std::map<int, Track>;

/// Adds a later box. An entry that even movement makes needless is dropped, so that a long video
/// takes little memory.
void extend(Track& track, const TimedBox& next);

/// The upright boxes for a picture that is shown from `begin` until `end`.
vision::Faces facesDuring(const Tracks& tracks, double begin, double end);

}  // namespace xbin::cli
