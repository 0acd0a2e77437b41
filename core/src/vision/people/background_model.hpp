// Learns what the room looks like without its people, and so tells what has come into it.
#pragma once

#include <span>
#include <vector>

#include "vision/people/thumbnail.hpp"

namespace xbin::vision::people {

/// The model's images have one pixel for each cell of the frame (see thumbnail.hpp), and a list of
/// cells holds indices into them.
class BackgroundModel {
 public:
  /// All of the first frame is taken for background.
  explicit BackgroundModel(Thumbnail first);

  /// Returns whether the next frame begins a new shot.
  bool isCut(const Thumbnail& next) const;
  /// Takes the next frame. `people` is above 0 where they were on the last frame, and those cells
  /// are not learnt.
  void advance(Thumbnail next, double seconds, const GreyImage& people);
  /// Marks the background of a cell as unknown, since the cell shows a person.
  void forget(int cell);

  const Thumbnail& thumbnail() const { return thumbnail_; }
  /// The image is 1 where the frame differs from the background, or where that is unknown.
  const GreyImage& foreground() const { return foreground_; }
  /// The image is 1 on clutter, which is foreground that has not been a person for a while: a
  /// screen, a curtain in the wind, or the wall behind where a person first stood. Clutter is not
  /// worth another run of a network.
  const GreyImage& clutter() const { return clutter_; }
  /// Returns 1 where a cell has changed within the last `seconds`, or on this frame.
  GreyImage changedWithin(double seconds) const;
  /// Returns 1 where something other than clutter is moving in front of the background.
  GreyImage moving() const;
  /// Returns the bounds of the foreground among `cells`, without people, clutter and specks of
  /// noise.
  Area foregroundIn(const Area& cells, const GreyImage& people) const;
  /// Returns the bounds of the largest connected foreground outside the areas, without clutter.
  /// They are empty if it is too small to be a person.
  Area foregroundOutside(std::span<const Area> areas) const;
  /// Returns the fraction of `cells` that have changed within the last `seconds`.
  double fractionMoved(std::span<const int> cells, double seconds) const;
  /// Returns whether the background is seen to stand still, apart from the people and from
  /// `besides`.
  bool cameraIsStill(const GreyImage& people, const Area& besides) const;

 private:
  Thumbnail thumbnail_;
  Colours settled_;              ///< This holds each cell's colour at its last change.
  std::vector<float> stillFor_;  ///< This holds the seconds since then.
  Colours background_;
  GreyImage unknown_;
  GreyImage foreground_;
  std::vector<float> clutteredFor_;  ///< This counts each cell's seconds towards kClutterTime.
  GreyImage clutter_;
};

}  // namespace xbin::vision::people
