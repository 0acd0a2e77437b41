// The path of one face through a shot, in the scene's coordinates.
#pragma once

#include <cstdint>
#include <vector>

#include "vision/faces/camera.hpp"

namespace xbin::vision {

/// Times that differ by less are the same, so that rounded timestamps do not lose a frame.
inline constexpr double kTimeSlack = 0.0015;

/// A frame's place in its stream.
struct Moment {
  std::int64_t frame = 0;
  double time = 0;  ///< It always rises.
};

struct Observation : Moment {
  Detection face;
};

class Track {
 public:
  Track(std::int64_t shotNumber, const Observation& first) : shot(shotNumber) { add(first); }

  /// Sightings may come in any order, but one to a frame.
  void add(const Observation& observation);
  /// Takes over the sightings of a track that begins after this one has ended.
  void append(const Track& later);
  /// Drops what no frame from this one on needs.
  void forgetBefore(std::int64_t frame);

  void rebase(const CameraPose& base);

  const Observation& first() const { return observations_.front(); }
  const Observation& last() const { return observations_.back(); }
  const Observation* on(std::int64_t frame) const;
  /// The sighting on this frame, or else the last before it, or else the first.
  const Observation& latestBy(std::int64_t frame) const;
  bool spans(std::int64_t frame) const { return first().frame <= frame && frame <= last().frame; }

  /// Where the face should be: between its sightings, or beyond them if it keeps its speed.
  Rect expectedAt(Moment moment) const;
  /// What to cover. Beyond its sightings, that is the face whether it stops or keeps its speed.
  Rect coverAt(Moment moment) const;
  /// Whether a straight line will do between its sightings on these two frames.
  bool isSteadyBetween(std::int64_t from, std::int64_t to) const;

  /// Whether it has ever scored well above the threshold. Only then is half of that enough to
  /// stay, or false faces would pile up.
  bool isConfirmed(double threshold) const { return bestScore_ >= threshold + (1 - threshold) / 3; }

  std::int64_t shot;

  int id = 0;  ///< It gets one when it is first shown.

 private:
  std::vector<Observation>::const_iterator firstFrom(std::int64_t frame) const;

  std::vector<Observation> observations_;
  double bestScore_ = 0;
};

}  // namespace xbin::vision
