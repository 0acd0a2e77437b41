// Remembers how each part of the picture looked when it was last searched, so that what has stayed
// the same need not be searched again. Slow changes add up until they count.
#pragma once

#include <vector>

#include "vision/faces/thumbnail.hpp"

namespace xbin::vision {

class ChangeMap {
 public:
  /// The parts of the frame that have changed.
  std::vector<Rect> changedAreas(const Thumbnail& now) const;
  void markSearched(const Thumbnail& now, const std::vector<Rect>& areas);

 private:
  Thumbnail searched_;
};

}  // namespace xbin::vision
