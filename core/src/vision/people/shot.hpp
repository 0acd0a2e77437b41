// Follows the people through one shot of a video. A photograph is a shot of one frame.
//
// A frame costs about one run of the segmenter, on a crop around the people of the frame before,
// and none if nothing has moved at their outlines. Faces are detected a few times a second.
#pragma once

#include <vector>

#include "vision/people/people.hpp"
#include "vision/people/segmenter.hpp"
#include "vision/people/upright_faces.hpp"

namespace xbin::vision::people {

using LookupTable = std::array<std::uint8_t, 256>;

/// All lengths are in pixels of the mask, which is stored as the frame is.
class Shot {
 public:
  struct Tools {
    Segmenter& segmenter;
    UprightFaces& faces;
  };

  Shot(Tools tools, Thumbnail first);

  bool isCut(const Thumbnail& next) const { return model_.isCut(next); }
  void advance(Thumbnail next, double seconds);
  /// Finds the people in the frame of the last thumbnail. A blob is made of values above `level`.
  void follow(const View& view, int level, bool hurried);

  /// Returns table[value] for the segmenter's values on people, and 0 elsewhere.
  GreyImage mask(const LookupTable& table) const;
  /// Returns 1 in the cells that have changed since the people were last chosen on an earlier
  /// frame.
  GreyImage moved() const { return model_.changedWithin(time_ - choseBefore_); }

 private:
  struct Crop {
    Area area;
    GreyImage values = {};
    Colours shown = {};  ///< This is the thumbnail of the frame that the values come from.
    double madeAt = -1;  ///< It is negative until there are values.
  };

  Rect upright(const Rect& stored) const;
  Rect stored(const Rect& upright) const;
  Head headOf(const Face& found, const View& view) const;
  /// The result is in cells.
  Area foregroundOutsideCrops() const;

  bool detectionIsDue(const View& view, bool hurried) const;
  void detect(const View& view, int level);
  void detectHeads(const View& view);
  void segmentFirstFrame(const View& view, int level);
  void lookForNewcomers(const View& view, int level);
  std::vector<Rect> wantedBoxes() const;
  void planCrops();
  void segmentCrops(const View& view, int level, int passes);
  bool isStale(const Crop& crop) const;
  void segment(const View& view, Crop& crop);
  void segmentIntoValues(const View& view, const Area& area);
  void choosePeople(int level);
  bool isCutByCrop(const Area& bounds) const;

  Tools tools_;
  BackgroundModel model_;
  People people_;
  std::vector<Head> heads_;
  std::vector<Crop> crops_;
  GreyImage values_;  ///< Each value is the largest that any crop gives that pixel.

  double time_ = 0;         ///< This counts the seconds since the first frame.
  double choseAt_ = 0;      ///< At this time, the people were last chosen from new values.
  double choseBefore_ = 0;  ///< This is what `choseAt_` was when this frame came.
  double detectedAt_ = -1;  ///< It is negative when a detection cannot wait.
};

}  // namespace xbin::vision::people
