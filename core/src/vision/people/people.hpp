// Decides which of the segmenter's blobs are people. It is just as sure of boxes on a table and of
// letters beside a head, so each blob needs a reason of its own.
#pragma once

#include <span>
#include <vector>

#include "vision/faces/face.hpp"
#include "vision/people/blobs.hpp"
#include "vision/people/scene.hpp"

namespace xbin::vision::people {

/// A face, and the parts of the mask that follow from it.
struct Head {
  Rect face;
  Rect chest;
  Rect trunk;  ///< From the face down.
  double score = 0;
  bool isFresh = false;  ///< It was found on this frame.
};

struct Person {
  Blob blob;
  /// The time until which it is followed without another sight of its face.
  double trustedUntil = 0;
};

/// The people of one scene. All lengths are in pixels of the mask.
class People {
 public:
  explicit People(const Thumbnail& thumbnail);

  /// Replaces them by those blobs of `values` that hold a face, that carry on a person of the frame
  /// before, or that are a hand. Where a face is found, the scene learns that it is no background.
  void update(const GreyImage& values, int level, std::span<const Head> heads, Scene& scene,
              double time);
  /// Adds the blobs that have walked in from outside the frame, though they show no face.
  void admit(const GreyImage& values, int level, const Scene& scene);

  const std::vector<Person>& all() const { return people_; }
  /// For each cell, 0 or the number of its person, counted from 1.
  const GreyImage& cells() const { return cells_; }

 private:
  double inheritedTrust(std::span<const int> cells) const;
  void add(Person person);

  std::vector<Person> people_;
  GreyImage cells_;
};

}  // namespace xbin::vision::people
