// Decides which of the segmenter's blobs are people. It is just as sure of boxes on a table and of
// letters beside a head, so each blob needs a reason of its own.
#pragma once

#include <span>
#include <vector>

#include "vision/people/background_model.hpp"
#include "vision/people/blobs.hpp"
#include "vision/people/head.hpp"

namespace xbin::vision::people {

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
  void update(const GreyImage& values, int level, std::span<const Head> heads,
              BackgroundModel& model, double time);
  /// Adds the blobs that have walked in from outside the frame, though they show no face.
  void admitNewcomers(const GreyImage& values, int level, const BackgroundModel& model);
  /// Adds those who show no clear face on a shot's first frame, of all of which `values` are. They
  /// have one of the `faint` faces on top, or stand beside the owner of one of the `heads`. Once
  /// the segmenter has a true person to compare them with, it is seldom sure of things.
  void admitFirst(const GreyImage& values, int level, std::span<const Head> heads,
                  std::span<const Head> faint, BackgroundModel& model);

  /// Whether one of them covers more than this share of the rectangle.
  bool cover(const Rect& rect, double fraction) const;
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
