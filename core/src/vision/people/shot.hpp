// Follows the people through one shot of a video. A photograph is a shot of one frame.
//
// A frame costs about one run of the segmenter, on a crop around the people of the frame before,
// and none if nothing has moved at their outlines. Faces are searched for a few times a second.
#pragma once

#include <vector>

#include "vision/people/people.hpp"
#include "vision/people/segmenter.hpp"
#include "vision/people/upright_faces.hpp"

namespace xbin::vision::people {

/// All lengths are in pixels of the mask, which is stored as the frame is.
class Shot {
 public:
  struct Tools {
    Segmenter& segmenter;
    UprightFaces& faces;
  };

  Shot(Tools tools, Thumbnail first);

  bool isCut(const Thumbnail& next) const { return scene_.isCut(next); }
  void advance(Thumbnail next, double seconds);
  /// Finds the people in the frame of the last thumbnail. A blob is made of values above `level`.
  /// Gives whether the mask is new.
  bool follow(const View& view, int level, bool hurried);

  /// The segmenter's values on people, and 0 elsewhere.
  const GreyImage& mask() const { return mask_; }

 private:
  struct Crop {
    Area area;
    GreyImage values = {};
    Colours shown = {};  ///< The thumbnail of the frame that the values are of.
    double madeAt = -1;  ///< It is negative until there are values.
  };

  Rect upright(const Rect& stored) const;
  Rect stored(const Rect& upright) const;
  Head headOf(const Face& found, const View& view) const;
  /// In cells.
  Area foregroundOutsideCrops() const;

  bool searchIsDue(const View& view, bool hurried) const;
  void searchFaces(const View& view);
  void lookOverFirstFrame(const View& view, int level);
  void lookForNewcomers(const View& view, int level);
  std::vector<Rect> wantedBoxes() const;
  void planCrops();
  bool isStale(const Crop& crop) const;
  void segment(const View& view, Crop& crop);
  void segmentIntoValues(const View& view, const Area& area);
  void choosePeople(int level);
  bool isCutByCrop(const Area& bounds) const;

  Tools tools_;
  Scene scene_;
  People people_;
  std::vector<Head> heads_;
  std::vector<Crop> crops_;
  GreyImage values_;  ///< Of all crops together.
  GreyImage mask_;
  double time_ = 0;         ///< Seconds since the first frame.
  double searchedAt_ = -1;  ///< It is negative when a search cannot wait.
};

}  // namespace xbin::vision::people
