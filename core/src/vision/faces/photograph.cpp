#include "vision/faces/photograph.hpp"

#include "vision/faces/rotation.hpp"

namespace xbin::vision {

Detections searchPhotograph(Detector& detector, const View& view, const SearchSettings& settings) {
  const Pyramid pyramid = Pyramid::forPhotograph(view, settings);
  const std::vector all = {squareBounds(view)};
  const Criteria criteria = {
      .threshold = settings.threshold, .effort = 0.5, .smallestFace = pyramid.smallestFace()};
  Detections faces = search(detector, view, pyramid.windows(all, view.orientation), criteria);
  findUpright(detector, view, pyramid, view.orientation, {all, {1, 3, 2}}, criteria, faces);
  return faces;
}

}  // namespace xbin::vision
