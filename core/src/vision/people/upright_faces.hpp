// Finds the faces that make a blob a person, and learns from them which way is up. A rotation tag
// may be stale or missing, and the segmenter knows only upright people.
#pragma once

#include <optional>

#include "vision/faces/detector.hpp"
#include "vision/faces/face.hpp"

namespace xbin::vision::people {

/// An object serves one video.
class UprightFaces {
 public:
  /// The detector must outlive this object.
  explicit UprightFaces(Detector& detector) : detector_(detector) {}

  /// `anybody` tells whether people are being followed, in which case the orientation is unlikely
  /// to change.
  Faces detect(const View& view, bool anybody);

  /// Also finds what is hardly a face, such as the back of a head, but only in the current
  /// orientation.
  Faces detectFaint(const View& view);

  /// Returns whether the last detection was made under this rotation tag.
  bool knows(Orientation tag) const { return tag_ == tag; }
  Orientation orientation() const { return orientation_; }

 private:
  Detector& detector_;
  std::optional<Orientation> tag_;
  Orientation orientation_;
  int votes_ = 0;  ///< `orientation_` leads the vote by this many detections.
  int turns_ = 0;  ///< The last probe was this many quarter turns from `orientation_`.
};

}  // namespace xbin::vision::people
