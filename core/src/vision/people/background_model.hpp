// Learns what the room looks like without its people, and so tells what has come into it.
#pragma once

#include <span>
#include <vector>

#include "vision/people/thumbnail.hpp"

namespace xbin::vision::people {

/// Its pictures have a pixel for each cell, and its lists of cells hold indices into them.
class BackgroundModel {
 public:
  /// All of the first frame is taken for background.
  explicit BackgroundModel(Thumbnail first);

  /// Whether the frame after the last shows another scene.
  bool isCut(const Thumbnail& next) const;
  /// Takes the next frame. `people` is above 0 where they were on the last, and that is not learnt.
  void advance(Thumbnail next, double seconds, const GreyImage& people);
  /// The cell shows a person, so its background is unknown.
  void forget(int cell);

  const Thumbnail& thumbnail() const { return thumbnail_; }
  /// It is 1 where the frame differs from the background, or that is unknown.
  const GreyImage& foreground() const { return foreground_; }
  /// It is 1 where foreground has been no person for a while, such as a screen, a curtain in the
  /// wind, or the wall behind where a person first stood. That is not worth another look.
  const GreyImage& clutter() const { return clutter_; }
  /// It is 1 where a cell has changed within the last so many seconds, or on this frame.
  GreyImage changedWithin(double seconds) const;
  /// It is 1 where something is moving in front of the background, and that is no clutter.
  GreyImage moving() const;
  /// The bounds of the foreground among the cells, but for people, clutter and specks of noise.
  Area foregroundIn(const Area& cells, const GreyImage& people) const;
  /// The bounds of the largest piece of it outside the areas, if that may be a person.
  Area foregroundOutside(std::span<const Area> areas) const;
  /// The share of the cells that have changed within the last so many seconds.
  double fractionMoved(std::span<const int> cells, double seconds) const;
  /// Whether the background is seen to stand still, apart from the people and from `besides`.
  bool cameraIsStill(const GreyImage& people, const Area& besides) const;

 private:
  Thumbnail thumbnail_;
  Colours settled_;              ///< Each cell as it was at its last change.
  std::vector<float> stillFor_;  ///< The seconds since then.
  Colours background_;
  GreyImage unknown_;
  GreyImage foreground_;
  std::vector<float> clutteredFor_;  ///< In seconds.
  GreyImage clutter_;
};

}  // namespace xbin::vision::people
