// The rules by which a candidate becomes a face: which crops it gets, and what it must score.
#include "vision/faces/cascade.hpp"

#include <array>
#include <optional>

#include "vision/faces/pyramid.hpp"
#include "vision/sampler.hpp"

namespace xbin::vision {
namespace {

// The next two are fractions of the threshold: to become a candidate, and to stay a known face.
constexpr double kFractionToPropose = 0.3;
/// A known face needs less, since the network is less sure of a face that tilts or gets dark.
constexpr double kFractionToStay = 0.5;

/// A crop cannot improve on these scores, unless it shows the face in more detail.
constexpr double kSureScore = 0.9;
constexpr double kSureIfKnown = 0.7;
/// Every crop is one more chance for a false face. So a small crop must beat the threshold by the
/// first of these, and a rotated one by the second.
constexpr double kCropBonus = 0.15;
constexpr double kRotatedBonus = 0.3;

/// Every detection in a video is such a chance too, and a large false face would flash. So a new,
/// large face in a video must beat the threshold by this much.
constexpr double kVideoBonus = 0.2;

// The next four give the length of a face's longer side in a crop, in the network's pixels.
constexpr int kFaceInSmallCrop = 32;
constexpr int kFaceInRotatedCrop = 48;
/// Animals and leaves pass for faces only at a low resolution. A large face is judged by its mean
/// score at these two sizes.
constexpr int kFaceInLargeCrop = 80;
constexpr int kFaceInLargestCrop = 112;
/// Crops of known faces may take this many more pixels than Criteria::effort allows.
constexpr double kPixelsForKnownFaces = 65536;

/// A face is large if its longer side reaches both this many pixels and this fraction of the
/// frame's shorter side.
constexpr double kLargeFace = 80;
constexpr double kLargeFraction = 1.0 / 16;
/// A face whose mean grey is below this is not rejected by crops. In the dark, true faces fail at a
/// high resolution too, where their noise shows.
constexpr double kDarkGrey = 45;
/// Boxes of two detections show one face if their intersection over union is at least this.
constexpr double kSameFaceOverlap = 0.3;

struct Candidate {
  Detection proposed;
  bool isKnown = false;
  bool isLarge = false;
  double needed = 0;                   ///< This score makes it a face.
  std::optional<Detection> face = {};  ///< It is set once the candidate has passed.
  Detection faceCrop = {};             ///< This is what its first crop showed.
};

/// Returns whether the box reaches the window's edge, and so may be only part of a face. Another
/// window shows such a face whole.
bool isCutOff(const Rect& box, const Window& window, const Rect& bounds) {
  return !window.area.grown(-3 / window.scale).encloses(box.clipped(bounds));
}

/// Returns whether enough of the box is inside the frame. Beyond its edges the frame is mirrored,
/// which can make patterns that look like faces.
bool isInFrame(const Rect& box, const Rect& bounds) {
  return box.clipped(bounds).area() >= 0.15 * box.area();
}

bool overlapsAny(const Rect& box, std::span<const Detection> others) {
  return std::any_of(others.begin(), others.end(), [&](const Rect& other) {
    return box.touches(other) && intersectionOverUnion(box, other) >= kSameFaceOverlap;
  });
}

bool isDark(const View& view, const Rect& box) {
  float grey = 0;
  sample(view.frame, inStoredPixels(box, view), {}, Tensor::grey(&grey, 1, 1));
  return grey < kDarkGrey;
}

Detections propose(Detector& detector, const View& view, std::span<const Window> windows,
                   const Criteria& criteria) {
  const Rect bounds = squareBounds(view);
  const std::vector found = detector.detect(view, windows, kFractionToPropose * criteria.threshold);
  Detections all;
  for (std::size_t i = 0; i < windows.size(); ++i) {
    for (const Detection& box : found[i]) {
      if (box.longerSide() >= windows[i].smallestFace && isInFrame(box, bounds) &&
          !isCutOff(box, windows[i], bounds))
        all.push_back(box);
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

Candidate candidateOf(const Detection& proposed, const View& view, const Criteria& criteria) {
  const Rect bounds = squareBounds(view);
  const double size = proposed.longerSide();
  Candidate candidate = {proposed, overlapsAny(proposed, criteria.known)};
  candidate.isLarge =
      size >= std::max(kLargeFace, kLargeFraction * std::min(bounds.width, bounds.height));
  const double bonus = candidate.isLarge && criteria.isVideo ? kVideoBonus : 0;
  candidate.needed = criteria.threshold * (candidate.isKnown ? kFractionToStay : 1);
  const bool isSure = proposed.score >= (candidate.isKnown ? kSureIfKnown : kSureScore) &&
                      size * proposed.scale >= kFaceInSmallCrop;
  if (proposed.score >= candidate.needed &&
      (!candidate.isLarge || isSure || isDark(view, proposed)))
    candidate.face = proposed;
  if (!candidate.isKnown) candidate.needed += bonus;
  return candidate;
}

/// Drops candidates that score below the threshold, once their crops would take more than `pixels`.
/// Known faces are served first, and then those with the best scores.
void limitEffort(std::vector<Candidate>& candidates, const Criteria& criteria, double pixels) {
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const Candidate& a, const Candidate& b) { return a.isKnown > b.isKnown; });
  double spent = 0;
  std::erase_if(candidates, [&](const Candidate& candidate) {
    if (candidate.face || candidate.proposed.score >= criteria.threshold) return false;
    const double allowed = pixels + (candidate.isKnown ? kPixelsForKnownFaces : 0);
    if (spent >= allowed || candidate.proposed.longerSide() < criteria.smallestFace) return true;
    const int side = 2 * (candidate.isLarge ? kFaceInLargeCrop : kFaceInSmallCrop);
    spent += side * side * (candidate.isLarge ? 2 : criteria.anyWayUp ? 4 : 1);
    return false;
  });
}

/// Gives each candidate that has not passed the crops that `choose` returns for it, and then calls
/// `judge` with what each crop shows.
template <class Choose, class Judge>
void verifyInCrops(Detector& detector, const View& view, std::vector<Candidate>& candidates,
                   const Choose& choose, const Judge& judge) {
  Windows crops;
  std::vector<Candidate*> owners;
  for (Candidate& candidate : candidates) {
    if (candidate.face) continue;
    for (const Window& window : choose(candidate)) {
      crops.push_back(window);
      owners.push_back(&candidate);
    }
  }
  const Detections seen = detectInCrops(detector, view, crops);
  for (std::size_t i = 0; i < seen.size(); ++i) judge(*owners[i], seen[i]);
}

Windows firstCrop(const Candidate& candidate) {
  const Detection& face = candidate.proposed;
  return {
      faceCrop(face, candidate.isLarge ? kFaceInLargeCrop : kFaceInSmallCrop, face.orientation)};
}

void judgeFirst(Candidate& candidate, const Detection& seen) {
  candidate.faceCrop = seen;
  // If a large face scores twice what it needs, its mean with any second crop would be enough.
  const double needed = candidate.isLarge   ? 2 * candidate.needed
                        : candidate.isKnown ? candidate.needed
                                            : candidate.needed + kCropBonus;
  if (seen.score >= std::max(std::min(needed, kSureScore), candidate.needed)) candidate.face = seen;
}

Windows furtherCrops(const Candidate& candidate, const Criteria& criteria) {
  const Detection& face = candidate.proposed;
  Windows crops;
  if (candidate.isLarge && candidate.faceCrop.score >= candidate.needed / 2)
    crops.push_back(faceCrop(face, kFaceInLargestCrop, face.orientation));
  if (!candidate.isLarge && !criteria.anyWayUp) return crops;
  for (Orientation way = face.orientation.rotated(); way != face.orientation; way = way.rotated())
    crops.push_back(faceCrop(face, candidate.isLarge ? kFaceInRotatedCrop : kFaceInSmallCrop, way));
  return crops;
}

void judgeFurther(Candidate& candidate, Detection seen, const Criteria& criteria) {
  double needed = criteria.threshold + kRotatedBonus;
  if (seen.orientation == candidate.proposed.orientation) {
    const double mean = (seen.score + candidate.faceCrop.score) / 2;
    if (candidate.faceCrop.score > seen.score) seen = candidate.faceCrop;
    seen.score = mean;
    needed = candidate.needed;
  }
  if (seen.score >= needed && (!candidate.face || seen.score > candidate.face->score))
    candidate.face = seen;
}

/// Checks each new, large face once more. A leaf or a flower may pass in one lucky window, but is
/// then not found again in crops around its own box. A true face is, so it needs only
/// kFractionToStay of the threshold here.
void recheckLargeFaces(Detector& detector, const View& view, std::vector<Candidate>& candidates,
                       double threshold) {
  for (Candidate& candidate : candidates) {
    const std::optional face = candidate.face;
    if (!face || !candidate.isLarge || candidate.isKnown) continue;
    if (face->score >= 2 * threshold || isDark(view, *face)) continue;
    const Detections seen =
        detectInCrops(detector, view,
                      std::array{faceCrop(*face, kFaceInRotatedCrop, face->orientation),
                                 faceCrop(*face, kFaceInLargestCrop, face->orientation)});
    if ((seen[0].score + seen[1].score) / 2 < kFractionToStay * threshold) candidate.face.reset();
  }
}

}  // namespace

Detections detect(Detector& detector, const View& view, std::span<const Window> windows,
                  const Criteria& criteria) {
  std::vector<Candidate> candidates;
  for (const Detection& proposed : propose(detector, view, windows, criteria))
    candidates.push_back(candidateOf(proposed, view, criteria));
  limitEffort(candidates, criteria, criteria.effort * pixelsOf(windows));
  verifyInCrops(detector, view, candidates, firstCrop, judgeFirst);
  verifyInCrops(
      detector, view, candidates,
      [&](const Candidate& candidate) { return furtherCrops(candidate, criteria); },
      [&](Candidate& candidate, const Detection& seen) {
        judgeFurther(candidate, seen, criteria);
      });
  recheckLargeFaces(detector, view, candidates, criteria.threshold);
  Detections faces;
  for (const Candidate& candidate : candidates) {
    if (candidate.face) faces.push_back(*candidate.face);
  }
  return distinct(std::move(faces));
}

Detections detectInCrops(Detector& detector, const View& view, std::span<const Window> crops) {
  constexpr double kLowestScore = 0.02;
  const std::vector found = detector.detect(view, crops, kLowestScore);
  Detections best;
  for (std::size_t i = 0; i < crops.size(); ++i) {
    const Window& window = crops[i];
    const auto face = std::find_if(found[i].begin(), found[i].end(), [&](const Detection& box) {
      return relativeDistance(box, window.area) <= 0.2 &&
             box.longerSide() >= window.area.width / 6 && isInFrame(box, squareBounds(view));
    });
    best.push_back(face != found[i].end() ? *face
                                          : Detection{{}, 0, window.scale, window.orientation});
  }
  return best;
}

}  // namespace xbin::vision
