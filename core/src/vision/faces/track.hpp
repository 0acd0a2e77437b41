// The path of one face through a shot, in scene coordinates (see camera.hpp).
#pragma once

#include <cstdint>
#include <vector>

#include "vision/faces/camera.hpp"

namespace xbin::vision {

/// Times that differ by fewer seconds count as equal, so that rounded timestamps do not lose a
/// frame.
inline constexpr double kTimeSlack = 0.0015;

/// A frame's number and time in its video.
struct Moment {
  std::int64_t frame = 0;
  double time = 0;  ///< It is in seconds, and always rises.
};

struct Observation : Moment {
  Detection face;
};

class Track {
 public:
  Track(std::int64_t shotNumber, const Observation& first) : shot(shotNumber) { add(first); }

  /// Observations may come in any order, but a frame has at most one.
  void add(const Observation& observation);
  /// Takes over the observations of a track that begins after this one has ended.
  void append(const Track& later);
  /// Drops the observations that no frame from this one on needs.
  void forgetBefore(std::int64_t frame);

  void rebase(const CameraPose& base);

  const Observation& first() const { return observations_.front(); }
  const Observation& last() const { return observations_.back(); }
  const Observation* on(std::int64_t frame) const;
  /// Returns the observation on this frame, or else the last before it, or else the first.
  const Observation& latestBy(std::int64_t frame) const;
  bool spans(std::int64_t frame) const { return first().frame <= frame && frame <= last().frame; }

  /// Returns where the face should be. The box is interpolated between observations, and
  /// extrapolated at a constant speed beyond them.
  Rect expectedAt(Moment moment) const;
  /// Returns the box to cover. Beyond the observations, it holds the face whether that stops or
  /// keeps its speed, but grows by at most the face's size on each side.
  Rect coverAt(Moment moment) const;
  /// Returns whether linear interpolation will do between the observations on these two frames.
  bool isSteadyBetween(std::int64_t from, std::int64_t to) const;

  /// Returns whether the face has ever scored well above the threshold. Only then is half of the
  /// threshold enough for it to stay, or false faces would pile up.
  bool isConfirmed(double threshold) const { return bestScore_ >= threshold + (1 - threshold) / 3; }

  std::int64_t shot;

  int id = 0;  ///< It is 0 until the track first appears in a result.

 private:
  std::vector<Observation>::const_iterator firstFrom(std::int64_t frame) const;

  std::vector<Observation> observations_;
  double bestScore_ = 0;
};

}  // namespace xbin::vision
