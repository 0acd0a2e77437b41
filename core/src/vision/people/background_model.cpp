// Updates the background model cell by cell: what stands still and is not a person is learnt.
#include "vision/people/background_model.hpp"

#include <algorithm>
#include <utility>

#include "vision/people/blobs.hpp"

namespace xbin::vision::people {
namespace {

/// What has stood still for this many seconds, and is not a person, has become background.
constexpr float kSettlingTime = 1;
/// Where the background is unknown, this many seconds are enough.
constexpr float kGlimpseTime = 0.2F;
/// Foreground that has not been a person for this many seconds is clutter. At other times the count
/// falls at a third of the rate at which it rises, so that what flickers is clutter too.
constexpr float kClutterTime = 0.3F;
constexpr double kCutCorrelation = 0.7;
/// Only cells with this much contrast would show that the camera has moved.
constexpr int kTexturedContrast = 16;

void copyWhere(const GreyImage& where, const Colours& from, Colours& to) {
  const std::uint8_t* chosen = where.pixels.data();
  for (int c = 0; c < 3; ++c) {
    const std::uint8_t* in = from[c].pixels.data();
    std::uint8_t* out = to[c].pixels.data();
    for (std::size_t i = 0, count = where.pixels.size(); i < count; ++i) {
      const std::uint8_t fresh = in[i];
      const std::uint8_t old = out[i];
      out[i] = chosen[i] != 0 ? fresh : old;
    }
  }
}

void countStillness(const std::uint8_t* changes, const std::uint8_t* people,
                    const std::uint8_t* unknown, float seconds, std::span<float> stillFor,
                    std::uint8_t* __restrict learnt) {
  for (std::size_t i = 0; i < stillFor.size(); ++i) {
    stillFor[i] = (stillFor[i] + seconds) * static_cast<float>(1 - changes[i]);
    const float needed = kSettlingTime - (kSettlingTime - kGlimpseTime) * unknown[i];
    learnt[i] = static_cast<int>(stillFor[i] >= needed) & static_cast<int>(people[i] == 0);
  }
}

void countClutter(const std::uint8_t* foreground, const std::uint8_t* people, float seconds,
                  std::span<float> clutteredFor, std::uint8_t* __restrict clutter) {
  for (std::size_t i = 0; i < clutteredFor.size(); ++i) {
    const int isEmpty = static_cast<int>(people[i] == 0);
    const float count =
        clutteredFor[i] + seconds / 3 * static_cast<float>(4 * (foreground[i] & isEmpty) - 1);
    const float positive = count > 0 ? count : 0;
    clutteredFor[i] = positive < 2 * kClutterTime ? positive : 2 * kClutterTime;
    clutter[i] = static_cast<int>(count > kClutterTime) & isEmpty;
  }
}

}  // namespace

BackgroundModel::BackgroundModel(Thumbnail first)
    : thumbnail_(std::move(first)),
      settled_(thumbnail_.colours()),
      stillFor_(settled_[0].pixels.size()),
      background_(settled_),
      unknown_(GreyImage::black(thumbnail_.width(), thumbnail_.height())),
      foreground_(unknown_),
      clutteredFor_(stillFor_),
      clutter_(unknown_) {}

bool BackgroundModel::isCut(const Thumbnail& next) const {
  if (next.width() != thumbnail_.width() || next.height() != thumbnail_.height()) return true;
  const std::vector changes = next.changesSince(thumbnail_.colours(), kNoiseLevels).pixels;
  return 2 * std::count(changes.begin(), changes.end(), 1) > std::ssize(changes) &&
         next.correlationWith(thumbnail_.colours()) < kCutCorrelation;
}

void BackgroundModel::advance(Thumbnail next, double seconds, const GreyImage& people) {
  thumbnail_ = std::move(next);
  const GreyImage changes = thumbnail_.changesSince(settled_, kNoiseLevels);
  copyWhere(changes, thumbnail_.colours(), settled_);
  GreyImage learnt = changes;
  countStillness(changes.pixels.data(), people.pixels.data(), unknown_.pixels.data(),
                 static_cast<float>(seconds), stillFor_, learnt.pixels.data());
  std::transform(unknown_.pixels.begin(), unknown_.pixels.end(), learnt.pixels.begin(),
                 unknown_.pixels.begin(), [](std::uint8_t a, std::uint8_t b) { return a & ~b; });
  copyWhere(learnt, thumbnail_.colours(), background_);
  foreground_ = thumbnail_.changesSince(background_, kShadowLevels);
  std::transform(unknown_.pixels.begin(), unknown_.pixels.end(), foreground_.pixels.begin(),
                 foreground_.pixels.begin(), [](std::uint8_t a, std::uint8_t b) { return a | b; });
  countClutter(foreground_.pixels.data(), people.pixels.data(), static_cast<float>(seconds),
               clutteredFor_, clutter_.pixels.data());
}

void BackgroundModel::forget(int cell) { unknown_.pixels[cell] = foreground_.pixels[cell] = 1; }

GreyImage BackgroundModel::changedWithin(double seconds) const {
  GreyImage result = foreground_;
  // The factor allows for rounding: `stillFor_` is a sum of frame intervals, which may fall just
  // short of a `seconds` made of the same intervals.
  const auto limit = static_cast<float>(0.999 * seconds);
  std::transform(stillFor_.begin(), stillFor_.end(), result.pixels.begin(),
                 [limit](float still) { return still <= limit ? 1 : 0; });
  return result;
}

GreyImage BackgroundModel::moving() const {
  GreyImage result = changedWithin(kClutterTime);
  std::uint8_t* __restrict out = result.pixels.data();
  const std::uint8_t* foreground = foreground_.pixels.data();
  const std::uint8_t* clutter = clutter_.pixels.data();
  for (std::size_t i = 0, count = stillFor_.size(); i < count; ++i)
    out[i] &= foreground[i] & ~clutter[i];
  return result;
}

Area BackgroundModel::foregroundIn(const Area& cells, const GreyImage& people) const {
  Area bounds;
  for (int y = cells.rows.begin; y + 1 < cells.rows.end; ++y) {
    const std::uint8_t* upper = foreground_.row(y);
    const std::uint8_t* lower = foreground_.row(y + 1);
    for (int x = cells.columns.begin; x + 1 < cells.columns.end; ++x) {
      if ((upper[x] & upper[x + 1] & lower[x] & lower[x + 1]) != 0 &&
          (people.row(y)[x] | clutter_.row(y)[x]) == 0)
        bounds = bounds.joined({{x, x + 2}, {y, y + 2}});
    }
  }
  return bounds;
}

Area BackgroundModel::foregroundOutside(std::span<const Area> areas) const {
  GreyImage outside = foreground_;
  std::transform(outside.pixels.begin(), outside.pixels.end(), clutter_.pixels.begin(),
                 outside.pixels.begin(), [](std::uint8_t a, std::uint8_t b) { return a & ~b; });
  for (const Area& cells : areas) {
    for (int y = cells.rows.begin; y < cells.rows.end; ++y)
      std::fill_n(outside.row(y) + cells.columns.begin, cells.columns.size(), 0);
  }
  const std::vector blobs = blobsOf(outside, 0);
  const auto largest = std::max_element(
      blobs.begin(), blobs.end(), [](const Blob& a, const Blob& b) { return a.size < b.size; });
  if (largest == blobs.end() || 200 * largest->size < std::ssize(outside.pixels)) return {};
  return largest->bounds;
}

double BackgroundModel::fractionMoved(std::span<const int> cells, double seconds) const {
  const auto moved = std::count_if(cells.begin(), cells.end(),
                                   [&](int cell) { return stillFor_[cell] < seconds; });
  return cells.empty() ? 0 : static_cast<double>(moved) / static_cast<double>(cells.size());
}

bool BackgroundModel::cameraIsStill(const GreyImage& people, const Area& besides) const {
  int textured = 0;
  int changed = 0;
  for (int y = 0; y < people.height; ++y) {
    for (int x = 0; x < people.width; ++x) {
      if (people.row(y)[x] != 0 || thumbnail_.contrast().row(y)[x] < kTexturedContrast) continue;
      if (besides.rows.contains(y) && besides.columns.contains(x)) continue;
      ++textured;
      changed += foreground_.row(y)[x];
    }
  }
  // Edges that are parallel to a pan do not change, so a change in a quarter of the textured cells
  // already means that the camera has moved.
  return 100 * textured >= std::ssize(people.pixels) && 4 * changed < textured;
}

}  // namespace xbin::vision::people
