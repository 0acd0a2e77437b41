#include "vision/faces/search.hpp"

#include "vision/faces/pyramid.hpp"

namespace xbin::vision {
namespace {

// These are shares of the threshold.
constexpr double kShareToPropose = 0.3;
/// The network is less sure of a face that tilts or gets dark.
constexpr double kShareToStay = 0.5;
/// A true face that is large scores well above the threshold in a close-up.
constexpr double kShareIfLarge = 1.25;

/// No close-up can add to this score, if the face had kSmallCloseUp pixels or more.
constexpr double kSureScore = 0.85;
/// Three more rotations are three more chances for a false face, so they need this score.
constexpr double kRotatedScore = 0.8;

// A face's longer side in a close-up, in pixels.
constexpr int kSmallCloseUp = 32;
constexpr int kMediumCloseUp = 48;
constexpr int kLargeCloseUp = 80;

/// A face is large from this many pixels, and from this share of the frame's shorter side.
constexpr double kLargeFace = 80;
constexpr double kLargeShare = 1.0 / 8;
/// Boxes of two searches that share this much of their union show one face.
constexpr double kStillThere = 0.3;

struct Candidate {
  Detection proposed;
  bool isLarge = false;
  double needed = 0;    ///< The score that makes it a face.
  Detection best = {};  ///< Of all that counts so far.

  bool isFace() const { return best.score >= needed; }
};

/// Whether the window shows too little of the box to tell its size. Another window shows it whole.
bool isCutOff(const Rect& box, const Rect& window, const Rect& bounds) {
  return box.clipped(window).clipped(bounds).area() < 0.8 * box.clipped(bounds).area();
}

/// Whether it is more than a pattern that the mirrored rim has made.
bool isInFrame(const Rect& box, const Rect& bounds) {
  return box.clipped(bounds).area() >= 0.15 * box.area();
}

bool overlapsAny(const Rect& box, std::span<const Detection> others) {
  return std::ranges::any_of(
      others, [&](const Rect& other) { return intersectionOverUnion(box, other) >= kStillThere; });
}

Detections propose(Detector& detector, const View& view, std::span<const Window> windows,
                   const Criteria& criteria) {
  const Rect bounds = squareBounds(view);
  const std::vector found = detector.detect(view, windows, kShareToPropose * criteria.threshold);
  Detections all;
  for (std::size_t i = 0; i < windows.size(); ++i) {
    for (const Detection& box : found[i]) {
      if (isInFrame(box, bounds) && !isCutOff(box, windows[i].area, bounds)) all.push_back(box);
    }
  }
  all = distinct(std::move(all));
  const std::size_t proposed = all.size();
  for (const Detection& face : criteria.followed) {
    if (isInFrame(face, bounds) && !overlapsAny(face, std::span(all).first(proposed)))
      all.push_back({face, 0, face.scale, face.orientation});
  }
  return all;
}

/// Drops the weakest proposals, whose close-ups would take more than the effort allowed.
std::vector<Candidate> candidatesAmong(const Detections& proposals, const Rect& bounds,
                                       const Criteria& criteria, double sparePixels) {
  const double large = std::max(kLargeFace, kLargeShare * std::min(bounds.width, bounds.height));
  std::vector<Candidate> candidates;
  for (const Detection& proposed : proposals) {
    const bool isKnown = overlapsAny(proposed, criteria.known);
    const double threshold = criteria.threshold * (isKnown ? kShareToStay : 1);
    const bool isLarge = proposed.longerSide() >= large;
    if (!isKnown && proposed.score < threshold) {
      const int side = 2 * (isLarge ? kMediumCloseUp : kSmallCloseUp);
      const int cost = side * side * (isLarge || criteria.anyWayUp ? 4 : 1);
      if (sparePixels <= 0) continue;
      sparePixels -= cost;
    }
    const bool isSure =
        proposed.score >= kSureScore && proposed.longerSide() * proposed.scale >= kSmallCloseUp;
    const double raised = std::clamp(kSureScore, threshold, kShareIfLarge * threshold);
    candidates.push_back({proposed, isLarge, isLarge ? raised : threshold,
                          isLarge && !isSure ? Detection{} : proposed});
  }
  return candidates;
}

/// Gives each candidate that is not yet a face the close-ups that `choose` returns for it.
template <class Choose>
void lookCloser(Detector& detector, const View& view, std::vector<Candidate>& candidates,
                const Choose& choose) {
  Windows closeUps;
  std::vector<Candidate*> owners;
  for (Candidate& candidate : candidates) {
    if (candidate.isFace()) continue;
    for (const Window& window : choose(candidate)) {
      closeUps.push_back(window);
      owners.push_back(&candidate);
    }
  }
  const Detections seen = examine(detector, view, closeUps);
  for (std::size_t i = 0; i < seen.size(); ++i) {
    Candidate& candidate = *owners[i];
    const bool isRotated = seen[i].orientation != candidate.proposed.orientation;
    if (seen[i].score > std::max(candidate.best.score, isRotated ? kRotatedScore : 0))
      candidate.best = seen[i];
  }
}

}  // namespace

Detections examine(Detector& detector, const View& view, std::span<const Window> closeUps) {
  constexpr double kLowestScore = 0.02;
  const std::vector found = detector.detect(view, closeUps, kLowestScore);
  Detections best(closeUps.size());
  for (std::size_t i = 0; i < closeUps.size(); ++i) {
    const Rect& area = closeUps[i].area;
    const auto face = std::ranges::find_if(found[i], [&](const Detection& box) {
      return relativeDistance(box, area) <= 0.25 && box.longerSide() >= area.width / 6 &&
             isInFrame(box, squareBounds(view));
    });
    if (face != found[i].end()) best[i] = *face;
  }
  return best;
}

Detections search(Detector& detector, const View& view, std::span<const Window> windows,
                  const Criteria& criteria) {
  double pixels = 0;
  for (const Window& window : windows) pixels += window.pixels();
  std::vector candidates = candidatesAmong(propose(detector, view, windows, criteria),
                                           squareBounds(view), criteria, criteria.effort * pixels);
  const auto firstSize = [](const Candidate& candidate) {
    return candidate.isLarge ? kMediumCloseUp : kSmallCloseUp;
  };
  lookCloser(detector, view, candidates, [&](const Candidate& candidate) {
    const Detection& face = candidate.proposed;
    return Windows{closeUp(face, firstSize(candidate), face.orientation)};
  });
  lookCloser(detector, view, candidates, [&](const Candidate& candidate) {
    const Detection& face = candidate.proposed;
    Windows closeUps;
    if (candidate.isLarge && std::max(face.score, candidate.best.score) >= candidate.needed / 2)
      closeUps.push_back(closeUp(face, kLargeCloseUp, face.orientation));
    if (!candidate.isLarge && !criteria.anyWayUp) return closeUps;
    for (Orientation way = face.orientation.rotated(); way != face.orientation; way = way.rotated())
      closeUps.push_back(closeUp(face, firstSize(candidate), way));
    return closeUps;
  });
  Detections faces;
  for (const Candidate& candidate : candidates) {
    if (candidate.isFace()) faces.push_back(candidate.best);
  }
  return distinct(std::move(faces));
}

}  // namespace xbin::vision
