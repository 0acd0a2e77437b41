// Detects faces on the pyramid for photographs: in a whole frame, or around a crowd.
#include "vision/faces/photograph.hpp"

#include "vision/faces/rotation.hpp"

namespace xbin::vision {

Detections detectInPhotograph(Detector& detector, const View& view,
                              const DetectionSettings& settings) {
  const Pyramid pyramid = Pyramid::forPhotograph(view, settings);
  const std::vector all = {squareBounds(view)};
  const Criteria criteria = {
      .threshold = settings.threshold, .effort = 0.5, .smallestFace = pyramid.smallestFace()};
  Detections faces = detect(detector, view, pyramid.windows(all, view.orientation), criteria);
  findUpright(detector, view, pyramid, view.orientation, {all, {1, 3, 2}}, criteria, faces);
  return faces;
}

void detectInCrowd(Detector& detector, const View& view, const DetectionSettings& settings,
                   Criteria criteria, Detections& faces) {
  constexpr std::size_t kCrowd = 12;
  const Pyramid fine = Pyramid::forPhotograph(view, settings);
  const double small = 2 * Pyramid::forVideo(view, settings).smallestFace();
  std::vector<Rect> areas;
  for (const Rect& face : faces) {
    if (face.longerSide() < small) areas.push_back(face);
  }
  if (areas.size() < kCrowd || small <= 2 * fine.smallestFace()) return;
  criteria.followed = {};
  criteria.effort = 0;
  const Detections more =
      detect(detector, view, fine.windowsAt(0, areas, faces.front().orientation), criteria);
  faces.insert(faces.end(), more.begin(), more.end());
  faces = distinct(std::move(faces));
}

}  // namespace xbin::vision
