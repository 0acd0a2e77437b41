// The interface through which the worker's thread runs a network: it adds frames, and takes one
// result for each, in their order.
#pragma once

#include <optional>

#include "common/properties.hpp"
#include "vision/faces/face.hpp"
#include "vision/people/person_mask.hpp"
#include "vision/view.hpp"

namespace xbin::gst {

/// What a network has found in one frame. Each element uses one of the two.
struct Result {
  vision::Faces faces = {};
  vision::PersonMask people = {};
};

struct Pace {
  bool live = false;
  bool hurried = false;  ///< The worker has lately been behind a live source.
};

/// Any function may throw what a network throws, and reset() then follows.
class Analyser {
 public:
  virtual ~Analyser() = default;

  /// The caller keeps the frame's memory valid until its result has been taken.
  virtual void add(const vision::View& view, double seconds, const Options& options, Pace pace) = 0;
  /// Returns the result of the oldest frame, of which there must be one. Unless `now` is set, it
  /// returns nothing while that result still depends on later frames.
  virtual std::optional<Result> take(bool now) = 0;
  /// Ends the stream, which makes every result ready.
  virtual void finish() = 0;
  /// Drops all frames, and all that the analyser remembers.
  virtual void reset() = 0;
};

}  // namespace xbin::gst
