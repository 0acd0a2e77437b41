// Finds the faces that make a blob a person, and learns from them which way is up. A rotation tag
// may be stale or missing, and the segmenter knows only upright people.
#pragma once

#include <optional>

#include "vision/faces/detector.hpp"
#include "vision/faces/face.hpp"

namespace xbin::vision::people {

/// It serves one video.
class UprightFaces {
 public:
  /// The detector must outlive it.
  explicit UprightFaces(Detector& detector) : detector_(detector) {}

  /// `anybody` tells whether people are being followed, in which case up is unlikely to change.
  Faces detect(const View& view, bool anybody);

  /// Also finds what is hardly a face, such as the back of a head, but only the way that is up.
  Faces detectFaint(const View& view);

  /// Whether the last search was made under this tag.
  bool knows(Orientation tag) const { return tag_ == tag; }
  Orientation orientation() const { return orientation_; }

 private:
  Detector& detector_;
  std::optional<Orientation> tag_;
  Orientation orientation_;
  int votes_ = 0;  ///< By how many searches orientation_ leads.
  int turns_ = 0;  ///< The quarter turns from orientation_ to the other one that was tried last.
};

}  // namespace xbin::vision::people
