// Detects the faces of people near the camera, and keeps a running vote on the orientation.
#include "vision/people/upright_faces.hpp"

#include <algorithm>

#include "vision/faces/rotation.hpp"

namespace xbin::vision::people {
namespace {

/// A face of kFaceFraction of the upright frame's height is shown to the network at kFacePixels.
constexpr double kFaceFraction = 1.0 / 12;
constexpr double kFacePixels = 14;
constexpr Criteria kFaceCriteria = {.threshold = 0.6, .effort = 0.25};

constexpr Criteria kFaintCriteria = {.threshold = 0.25, .effort = 0.25};

/// A head that tilts votes for the wrong orientation, so one detection cannot outvote those before
/// it. From kSettledVotes on, the vote is skipped if a face reaches kUprightScore.
constexpr int kSettledVotes = 3;
constexpr int kMostVotes = 8;
constexpr double kUprightScore = 0.88;

/// Small faces behind a large one are pictures on the wall, or passers-by.
void dropDistant(Detections& faces, double uprightHeight) {
  double largest = 0;
  for (const Rect& face : faces) largest = std::max(largest, face.longerSide());
  const double least = std::min(0.8 * kFaceFraction * uprightHeight, largest / 2);
  std::erase_if(faces, [&](const Rect& face) { return face.longerSide() < least; });
}

/// The scale follows the shorter side, since either side may be the height. For a narrow strip that
/// would make the longer side huge, so at least an eighth of the longer side is used.
Pyramid pyramidOver(const Rect& bounds) {
  const double side = std::max(std::min(bounds.width, bounds.height), bounds.longerSide() / 8);
  return {bounds, std::min(kFacePixels / (kFaceFraction * side), 2.0)};
}

Faces storedFaces(const Detections& found, const View& view) {
  Faces faces;
  for (const Detection& face : found) faces.push_back({inStoredPixels(face, view), 0, face.score});
  return faces;
}

}  // namespace

Faces UprightFaces::detect(const View& view, bool anybody) {
  const bool isFirst = !knows(view.orientation);
  if (isFirst) tag_ = orientation_ = view.orientation;
  if (isFirst || !anybody) votes_ = 0;

  const Rect bounds = squareBounds(view);
  const Pyramid pyramid = pyramidOver(bounds);
  Detections found =
      vision::detect(detector_, view, pyramid.windows({&bounds, 1}, orientation_), kFaceCriteria);
  // If the first vote changes the orientation, the faces that are found in the new one vote again.
  for (int round = 0; round < 2; ++round) {
    if (votes_ >= kSettledVotes && !found.empty() && found.front().score >= kUprightScore) break;
    turns_ = turns_ % 3 + 1;
    const RotationProbe probe = {{bounds}, isFirst ? std::vector{1, 3, 2} : std::vector{turns_}};
    const std::optional upright =
        findUpright(detector_, view, pyramid, orientation_, probe, kFaceCriteria, found);
    if (!upright) break;
    votes_ = std::min(votes_ + (*upright == orientation_ ? 1 : -1), kMostVotes);
    if (votes_ >= 0) break;
    orientation_ = *upright;
    votes_ = 0;
  }

  dropDistant(found, orientation_.transposes ? bounds.width : bounds.height);
  return storedFaces(found, view);
}

Faces UprightFaces::detectFaint(const View& view) {
  const Rect bounds = squareBounds(view);
  Detections found = vision::detect(
      detector_, view, pyramidOver(bounds).windows({&bounds, 1}, orientation_), kFaintCriteria);
  const double height = orientation_.transposes ? bounds.width : bounds.height;
  std::erase_if(found,
                [&](const Rect& face) { return face.longerSide() < 0.8 * kFaceFraction * height; });
  return storedFaces(found, view);
}

}  // namespace xbin::vision::people
