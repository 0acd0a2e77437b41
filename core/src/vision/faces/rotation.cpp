// Scores a few faces in all four rotations, and takes the rotation with the highest sum.
#include "vision/faces/rotation.hpp"

#include <array>

namespace xbin::vision {
namespace {

constexpr std::size_t kVoters = 3;
/// At this size of a face in its crop, the scores of the rotations differ more than at a larger
/// one.
constexpr int kVoterPixels = 24;
/// A face that scores less than this in every rotation has no vote.
constexpr double kScoreToVote = 0.8;
/// A face that a probe finds needs at least this score.
constexpr double kProbedScore = 0.7;

Orientation rotatedBy(Orientation orientation, int quarterTurns) {
  for (int i = 0; i < quarterTurns; ++i) orientation = orientation.rotated();
  return orientation;
}

/// The network finds many faces that are upside down, but it scores them higher upright.
std::optional<Orientation> vote(Detector& detector, const View& view,
                                std::span<const Detection> faces, Orientation assumed) {
  Windows crops;
  for (const Detection& face : faces.first(std::min(faces.size(), kVoters))) {
    for (int turns = 0; turns < 4; ++turns)
      crops.push_back(faceCrop(face, kVoterPixels, rotatedBy(assumed, turns)));
  }
  const Detections seen = detectInCrops(detector, view, crops);
  std::array<double, 4> sums = {};
  for (std::size_t first = 0; first < seen.size(); first += 4) {
    const std::span ways = std::span(seen).subspan(first, 4);
    if (std::max_element(ways.begin(), ways.end(), [](const Detection& a, const Detection& b) {
          return a.score < b.score;
        })->score < kScoreToVote)
      continue;
    for (int turns = 0; turns < 4; ++turns) sums[turns] += ways[turns].score;
  }
  const auto winner = std::max_element(sums.begin(), sums.end());
  if (*winner == 0) return {};
  return rotatedBy(assumed, static_cast<int>(winner - sums.begin()));
}

}  // namespace

std::optional<Orientation> findUpright(Detector& detector, const View& view, const Pyramid& pyramid,
                                       Orientation assumed, const RotationProbe& probe,
                                       Criteria criteria, Detections& faces) {
  const auto add = [&](const Detections& more) {
    faces.insert(faces.end(), more.begin(), more.end());
    faces = distinct(std::move(faces));
  };
  std::optional upright = vote(detector, view, faces, assumed);
  for (const int turns : probe.quarterTurns) {
    if (upright) break;
    const Detections found =
        detect(detector, view, pyramid.windows(probe.areas, rotatedBy(assumed, turns)),
               {.threshold = std::max(criteria.threshold, kProbedScore)});
    upright = vote(detector, view, found, assumed);
    add(found);
  }
  if (upright && *upright != assumed) {
    std::erase_if(faces, [](const Detection& face) { return face.score < kProbedScore; });
    criteria.anyWayUp = false;
    add(detect(detector, view, pyramid.windows(std::array{squareBounds(view)}, *upright),
               criteria));
  }
  return upright;
}

}  // namespace xbin::vision
