// Finds the people in a photograph, or follows them through a video.
#pragma once

#include <memory>
#include <optional>

#include "vision/network.hpp"
#include "vision/people/person_mask.hpp"
#include "vision/view.hpp"

namespace xbin::vision {

struct PersonOptions {
  /// The mask rises from 0 to 255 between these two of the segmenter's values, which are 0 to 1.
  double black = 0.3;
  double white = 0.6;
  /// Where the frame stands still, the mask is averaged over about this many seconds.
  double smoothing = 0.25;
  /// The host is short of processor time, so faces are detected less often.
  bool hurried = false;
};

/// An object serves one call at a time.
class PersonMasker {
 public:
  /// The networks run Model::Person and Model::Faces, and must outlive this object.
  PersonMasker(Network& person, Network& faces);
  ~PersonMasker();

  /// Returns the mask of this very frame, with `black`, `white` and the smoothing applied. The
  /// view's orientation is only a hint. `time` is in seconds, and may repeat, jump or go backwards.
  /// Without it the frame is a photograph, which neither uses nor changes what is remembered of the
  /// video. What the networks throw is passed on, and the next frame then begins a new video.
  PersonMask mask(const View& view, std::optional<double> time, const PersonOptions& options = {});
  /// Forgets the video so far, as at a flush.
  void reset();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace xbin::vision
