// Finds the people in a photograph, or follows them through a video.
#pragma once

#include <memory>
#include <optional>

#include "vision/network.hpp"
#include "vision/people/person_mask.hpp"
#include "vision/view.hpp"

namespace xbin::vision {

struct PersonOptions {
  /// The segmenter's values, from 0 to 1, between which the mask rises from 0 to 255.
  double black = 0.3;
  double white = 0.6;
  /// Where the picture stands still, the mask is averaged over about this many seconds.
  double smoothing = 0.25;
  /// The host is short of processor time, so faces are searched for less often.
  bool hurried = false;
};

/// It serves one call at a time.
class PersonMasker {
 public:
  /// The networks are of Model::Person and Model::Faces, and must outlive it.
  PersonMasker(Network& person, Network& faces);
  ~PersonMasker();

  /// The frame's own mask, with the levels and the smoothing applied. The view's orientation is
  /// only a hint. `time` is in seconds, and may repeat, jump or go backwards. Without it the frame
  /// is a photograph, which neither uses nor changes what is remembered of the video. Throws what
  /// the networks throw, and the video then begins anew.
  PersonMask mask(const View& view, std::optional<double> time, const PersonOptions& options = {});
  /// Forgets the video so far, as at a flush.
  void reset();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace xbin::vision
