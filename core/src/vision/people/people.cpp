// The tests that a blob must pass to count as a person, and for how long it is then trusted.
#include "vision/people/people.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace xbin::vision::people {
namespace {

constexpr double kTrustedForGood = std::numeric_limits<double>::infinity();
constexpr double kUntrusted = -kTrustedForGood;
/// A face that scores less than kSureFaceScore may be a dog's, so each observation of it earns only
/// kTrustPerObservation seconds of trust.
constexpr double kSureFaceScore = 0.85;
constexpr double kTrustPerObservation = 2;
/// What shows no face and does not move for this many seconds is the chair that a person has left.
constexpr double kLongestStillness = 10;
/// The segmenter counts as sure of a pixel whose value is at least this.
constexpr int kSureLevel = 230;
/// The next three are fractions of the frame's area.
constexpr double kSmallestPart = 0.001;
constexpr double kSmallestNewcomer = 0.01;
constexpr double kSmallestBystander = 0.03;
constexpr std::size_t kMostPeople = 255;

/// A blob, and what is known of it.
class Candidate {
 public:
  Candidate(const Blob& blob, const GreyImage& values, const BackgroundModel& model)
      : blob_(blob), values_(values), model_(model), cells_(blob.cells(model.foreground().width)) {}

  const std::vector<int>& cells() const { return cells_; }
  bool fills(double fraction) const {
    return !cells_.empty() && blob_.size >= fraction * rectOf(values_.area()).area();
  }

  /// A scarf or a beard may part the head from the body, so the chest counts as well.
  bool holds(const Head& head) const {
    return blob_.covers(head.face, 0.25) || blob_.covers(head.chest, 0.25);
  }

  /// Returns whether the blob differs from the empty room, and has moved recently.
  bool isAlive() const {
    return fractionOn(model_.foreground()) >= 0.3 && sureFraction() >= 0.1 &&
           model_.fractionMoved(cells_, kLongestStillness) >= 0.005;
  }

  /// Returns whether the blob has come in front of a background that stands still.
  bool hasArrived(const GreyImage& people) const {
    return fractionOn(model_.foreground()) >= 0.7 && sureFraction() >= 0.5 &&
           model_.cameraIsStill(people, cellsUnder(blob_.bounds));
  }

  /// An arm whose elbow is out of view comes in from the edge, and has the colour of the face.
  bool isHandOf(const Head& head) const {
    const double faces = blob_.size / head.face.area();
    return touchesEdge() && faces > 0.15 && faces < 5 && sureFraction() >= 0.25 &&
           !rectOf(blob_.bounds).clipped(head.face.grown(4 * head.face.longerSide())).empty() &&
           fractionColouredAs(head.face) >= 0.2;
  }

  bool touchesEdge() const {
    return blob_.bounds.grown(1).clipped(values_.area()) != blob_.bounds.grown(1);
  }

  /// Returns the fraction of the blob's pixels that the segmenter is sure of.
  double sureFraction() const {
    std::ptrdiff_t sure = 0;
    for (const PixelRun& run : blob_.runs) {
      const std::uint8_t* row = values_.row(run.y);
      sure += std::count_if(row + run.columns.begin, row + run.columns.end,
                            [](std::uint8_t value) { return value >= kSureLevel; });
    }
    return static_cast<double>(sure) / blob_.size;
  }

  /// Returns the fraction of the blob's cells that are above 0 in `image`.
  double fractionOn(const GreyImage& image) const {
    return fractionOfCells([&](int cell) { return image.pixels[cell] != 0; });
  }

 private:
  template <class Predicate>
  double fractionOfCells(const Predicate& predicate) const {
    return static_cast<double>(std::count_if(cells_.begin(), cells_.end(), predicate)) /
           static_cast<double>(std::max<std::size_t>(cells_.size(), 1));
  }

  /// Returns the fraction of the blob's cells that have the colour of the face. Colours are
  /// compared as (R, B) / (R + G + B), which shade leaves alone.
  double fractionColouredAs(const Rect& face) const {
    const Colours& colours = model_.thumbnail().colours();
    const auto chromaOf = [&](int cell) {
      const double sum =
          1.0 + colours[0].pixels[cell] + colours[1].pixels[cell] + colours[2].pixels[cell];
      return std::array{colours[0].pixels[cell] / sum, colours[2].pixels[cell] / sum};
    };
    const Rect middle =
        Rect::around(face.centreX(), face.centreY(), face.width / 2, face.height / 2);
    const Area area =
        pixelsUnder(middle.scaled(1.0 / kCellSide, 1.0 / kCellSide), colours[0].area());
    if (area.empty()) return 0;
    std::array<double, 2> skin = {};
    for (int y = area.rows.begin; y < area.rows.end; ++y) {
      for (int x = area.columns.begin; x < area.columns.end; ++x) {
        const std::array chroma = chromaOf(y * colours[0].width + x);
        for (int i = 0; i < 2; ++i) skin[i] += chroma[i] / rectOf(area).area();
      }
    }
    return fractionOfCells([&](int cell) {
      const std::array chroma = chromaOf(cell);
      return std::hypot(chroma[0] - skin[0], chroma[1] - skin[1]) < 0.05;
    });
  }

  const Blob& blob_;
  const GreyImage& values_;
  const BackgroundModel& model_;
  std::vector<int> cells_;
};

/// Marks the background behind a person's trunk as unknown, unless most of the trunk is foreground.
/// A person who has been there from the start, or has kept still, was learnt as background. Behind
/// one who has come since, the true background is known, and is kept to tell what they leave
/// behind.
void forgetBehind(const Head& head, std::span<const int> cells, BackgroundModel& model) {
  const auto liesIn = [&](const Rect& part, int cell) {
    const std::div_t position = std::div(cell, model.foreground().width);
    return part.contains((position.rem + 0.5) * kCellSide, (position.quot + 0.5) * kCellSide);
  };
  int majority = 0;  // This is the trunk's foreground cells minus its background cells.
  for (const int cell : cells) {
    if (liesIn(head.trunk, cell)) majority += model.foreground().pixels[cell] != 0 ? 1 : -1;
  }
  if (majority > 0) return;
  for (const int cell : cells) {
    if (liesIn(head.trunk, cell)) model.forget(cell);
  }
}

}  // namespace

People::People(const Thumbnail& thumbnail)
    : cells_(GreyImage::black(thumbnail.width(), thumbnail.height())) {}

void People::update(const GreyImage& values, int level, std::span<const Head> heads,
                    BackgroundModel& model, double time) {
  std::vector<Person> found;
  for (Blob& blob : blobsOf(values, level)) {
    const Candidate candidate(blob, values, model);
    double trust =
        candidate.fractionOn(cells_) >= 0.2 ? inheritedTrust(candidate.cells()) : kUntrusted;
    bool showsFace = false;
    for (const Head& head : heads) {
      if (!head.isFresh || !candidate.holds(head)) continue;
      showsFace = true;
      trust = head.score >= kSureFaceScore ? kTrustedForGood
                                           : std::max(trust, time) + kTrustPerObservation;
      forgetBehind(head, candidate.cells(), model);
    }
    // A still image of a person does not move, so a face counts until the next detection.
    const auto stillShows = [&](const Head& head) {
      return head.score > 0 && trust >= time && candidate.holds(head);
    };
    const auto isHandOf = [&](const Head& head) { return candidate.isHandOf(head); };
    if (showsFace || std::any_of(heads.begin(), heads.end(), stillShows)) {
      found.push_back({std::move(blob), trust});
    } else if (candidate.fills(kSmallestPart)) {
      if (trust >= time && candidate.isAlive()) {
        found.push_back({std::move(blob), trust});
      } else if ((!people_.empty() && candidate.hasArrived(cells_)) ||
                 std::any_of(heads.begin(), heads.end(), isHandOf)) {
        found.push_back({std::move(blob), time + kTrustPerObservation});
      }
    }
  }
  people_.clear();
  std::fill(cells_.pixels.begin(), cells_.pixels.end(), 0);
  for (Person& person : found) add(std::move(person));
}

void People::admitNewcomers(const GreyImage& values, int level, const BackgroundModel& model) {
  for (Blob& blob : blobsOf(values, level)) {
    const Candidate candidate(blob, values, model);
    if (candidate.fills(kSmallestNewcomer) && candidate.touchesEdge() &&
        candidate.fractionOn(cells_) < 0.2 && candidate.hasArrived(cells_))
      add({std::move(blob), kTrustedForGood});
  }
}

void People::admitFirst(const GreyImage& values, int level, std::span<const Head> heads,
                        std::span<const Head> faint, BackgroundModel& model) {
  std::vector blobs = blobsOf(values, level);
  const auto showsFace = [&](const Blob& blob) {
    return std::any_of(heads.begin(), heads.end(),
                       [&](const Head& head) { return blob.covers(head.face, 0.5); });
  };
  const bool hasCompany = std::erase_if(blobs, showsFace) > 0;
  for (Blob& blob : blobs) {
    const Candidate candidate(blob, values, model);
    const auto isOnTop = [&](const Head& head) {
      return blob.covers(head.face, 0.6) && !blob.covers(head.above, 0.25);
    };
    if (!candidate.fills(kSmallestBystander) || candidate.sureFraction() < 0.7) continue;
    if (!hasCompany && std::none_of(faint.begin(), faint.end(), isOnTop)) continue;
    for (const int cell : candidate.cells()) model.forget(cell);
    add({std::move(blob), kTrustedForGood});
  }
}

bool People::cover(const Rect& rect, double fraction) const {
  return std::any_of(people_.begin(), people_.end(),
                     [&](const Person& person) { return person.blob.covers(rect, fraction); });
}

double People::inheritedTrust(std::span<const int> cells) const {
  double trust = kUntrusted;
  for (const int cell : cells) {
    if (const int number = cells_.pixels[cell]; number > 0)
      trust = std::max(trust, people_[number - 1].trustedUntil);
  }
  return trust;
}

void People::add(Person person) {
  if (people_.size() == kMostPeople) return;
  people_.push_back(std::move(person));
  for (const int cell : people_.back().blob.cells(cells_.width))
    cells_.pixels[cell] = static_cast<std::uint8_t>(people_.size());
}

}  // namespace xbin::vision::people
