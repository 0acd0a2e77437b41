// Decides which of the segmenter's blobs are people. The segmenter is just as sure of parcels on a
// table and of letters beside a head, so each blob needs evidence of its own.
#pragma once

#include <span>
#include <vector>

#include "vision/people/background_model.hpp"
#include "vision/people/blobs.hpp"
#include "vision/people/head.hpp"

namespace xbin::vision::people {

struct Person {
  Blob blob;
  /// Until this time, the person is followed without another observation of their face.
  double trustedUntil = 0;
};

/// The people of one shot. All lengths are in pixels of the mask.
class People {
 public:
  explicit People(const Thumbnail& thumbnail);

  /// Replaces the people by those blobs of `values` that hold a face, that continue a person of the
  /// frame before, that have come in front of a still background, or that are a hand. Where a face
  /// is found, `model` learns that its owner is not background.
  void update(const GreyImage& values, int level, std::span<const Head> heads,
              BackgroundModel& model, double time);
  /// Adds the blobs that have walked in from outside the frame, though they show no face.
  void admitNewcomers(const GreyImage& values, int level, const BackgroundModel& model);
  /// Adds the people who show no clear face on a shot's first frame. `values` must cover that whole
  /// frame. A blob counts if it has one of the `faint` faces on top, or if another blob holds one
  /// of the `heads`: once the segmenter has a true person to compare them with, it is seldom sure
  /// of objects.
  void admitFirst(const GreyImage& values, int level, std::span<const Head> heads,
                  std::span<const Head> faint, BackgroundModel& model);

  /// Returns whether one person covers more than this fraction of the rectangle.
  bool cover(const Rect& rect, double fraction) const;
  const std::vector<Person>& all() const { return people_; }
  /// Returns for each cell 0, or the number of its person, counted from 1.
  const GreyImage& cells() const { return cells_; }

 private:
  double inheritedTrust(std::span<const int> cells) const;
  void add(Person person);

  std::vector<Person> people_;
  GreyImage cells_;
};

}  // namespace xbin::vision::people
