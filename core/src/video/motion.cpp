// Measures motion as the difference between consecutive frames, on a few rows of each cell.
#include "video/motion.hpp"

#include <array>
#include <cmath>
#include <cstring>
#include <span>
#include <utility>

namespace xbin::video {
namespace {

constexpr int kMostCellsAcross = 128;
constexpr int kSmallestCell = 8;
/// A change of up to kNoise levels counts as noise, and one of kMotion or more as full motion.
constexpr int kNoise = 4;
constexpr int kMotion = 12;
/// The changes of this many adjacent samples of a row are averaged.
constexpr int kGroup = 8;
/// This many rows of each cell are read.
constexpr int kRowsRead = 4;
constexpr int kChunk = 512;

int samplesInRow(const Frame& frame, const FramePlane& plane) {
  return ceilDiv(frame.width, plane.subsampleX) * plane.channels * plane.sampleStride -
         (plane.sampleStride - 1);
}

template <class Sample>
std::uint8_t levelAt(const std::uint8_t* row, int x, int spareBits) {
  if constexpr (sizeof(Sample) == 1) return row[x];
  Sample sample = 0;
  std::memcpy(&sample, row + x * sizeof(Sample), sizeof(Sample));
  return static_cast<std::uint8_t>(sample >> spareBits);
}

std::uint8_t mean(std::uint8_t a, std::uint8_t b) { return (a + b + 1) >> 1; }
std::uint8_t distance(std::uint8_t a, std::uint8_t b) { return std::max(a, b) - std::min(a, b); }

/// Returns how many samples are kept for one row of cells, if a row of the plane has `count`.
int keptOf(int count) { return ceilDiv(count, kChunk) * kChunk * kRowsRead; }

/// Replaces the rows in `before` with `rows`, and writes how much each column has changed:
///
///     difference = max(|mean(now) - mean(before)|, mean(|now - before|) / 2)
///
/// The means run over the rows. Noise cancels in the first term, but so does a moving pattern,
/// which the second term catches.
template <class Sample>
void compare(std::array<const std::uint8_t*, kRowsRead> rows, int spareBits, int count,
             std::uint8_t* __restrict before, std::uint8_t* __restrict differences) {
  // The four rows are stored in chunks of a fixed length, so the compiler can see that they do not
  // overlap.
  for (int first = 0; first < count; first += kChunk, before += kRowsRead * kChunk) {
    const int length = std::min(kChunk, count - first);
    for (int i = 0; i < length; ++i) {
      const auto now = [&](int row) { return levelAt<Sample>(rows[row], first + i, spareBits); };
      const std::uint8_t a = now(0), b = now(1), c = now(2), d = now(3);
      const std::uint8_t p = std::exchange(before[i], a);
      const std::uint8_t q = std::exchange(before[i + kChunk], b);
      const std::uint8_t r = std::exchange(before[i + 2 * kChunk], c);
      const std::uint8_t s = std::exchange(before[i + 3 * kChunk], d);
      const std::uint8_t ofMean =
          distance(mean(mean(a, b), mean(c, d)), mean(mean(p, q), mean(r, s)));
      const std::uint8_t ofRows =
          mean(mean(distance(a, p), distance(b, q)), mean(distance(c, r), distance(d, s)));
      differences[first + i] = std::max<std::uint8_t>(ofMean, ofRows >> 1);
    }
  }
}

int meanOfGroup(const std::uint8_t* bytes) {
  std::uint64_t word = 0;
  static_assert(sizeof(word) == kGroup);
  std::memcpy(&word, bytes, kGroup);
  // `pairs` holds four sums of two bytes, and the multiplication adds them up in its top 16 bits.
  constexpr std::uint64_t kEveryOther = 0x00FF00FF00FF00FF;
  const std::uint64_t pairs = (word & kEveryOther) + (word >> 8 & kEveryOther);
  return static_cast<int>(pairs * 0x0001000100010001 >> 48) / kGroup;
}

}  // namespace

void Motion::onFrame(const Frame& frame) {
  const std::span planes = std::span(frame.planes).first(frame.planeCount);
  side_ = std::max(kSmallestCell, ceilDiv(std::max(frame.width, frame.height), kMostCellsAcross));
  columns_ = ceilDiv(frame.width, side_);
  rows_ = ceilDiv(frame.height, side_);
  std::size_t samples = 0;
  for (const FramePlane& plane : planes)
    samples += std::size_t{1} * rows_ * keptOf(samplesInRow(frame, plane));
  if (frame.width != width_ || frame.height != height_ || samples != samples_.size()) {
    samples_.assign(samples, 0);
    change_.assign(std::size_t{1} * columns_ * rows_, 255);
    width_ = frame.width;
    height_ = frame.height;
  }
  std::uint8_t* before = samples_.data();
  for (const FramePlane& plane : planes) {
    frame.bits > 8 ? comparePlane<std::uint16_t>(frame, plane, before)
                   : comparePlane<std::uint8_t>(frame, plane, before);
  }
}

template <class Sample>
void Motion::comparePlane(const Frame& frame, const FramePlane& plane, std::uint8_t*& before) {
  const int count = samplesInRow(frame, plane);
  const int groups = ceilDiv(count, kGroup);
  differences_.resize(groups * kGroup);
  const double cellsInGroup = 1.0 * kGroup * width_ / count / side_;

  for (int row = 0; row < rows_; ++row, before += keptOf(count)) {
    const Range own = Range{row * side_, (row + 1) * side_}.clipped({0, height_});
    std::array<const std::uint8_t*, kRowsRead> read = {};
    for (int i = 0; i < kRowsRead; ++i) {
      // In a plane of half the height, two rows are read twice each, which touches less memory.
      const int part = 2 * (i - i % plane.subsampleY) + plane.subsampleY;
      const int y = own.begin + own.size() * part / (2 * kRowsRead);
      read[i] = plane.data + y / plane.subsampleY * plane.stride;
    }
    compare<Sample>(read, frame.bits + frame.shift - 8, count, before, differences_.data());
    std::fill(differences_.begin() + count, differences_.end(), 0);
    const std::uint8_t* differences = differences_.data();
    for (int group = 0; group < groups; ++group) {
      const int change = meanOfGroup(differences + group * kGroup);
      if (change <= kNoise) continue;
      const int column = std::min(static_cast<int>((group + 0.5) * cellsInGroup), columns_ - 1);
      std::uint8_t& cell = change_[row * columns_ + column];
      cell = std::max<int>(cell, change);
    }
  }
}

void Motion::clear() { std::fill(change_.begin(), change_.end(), 0); }

const std::vector<std::uint8_t>& Motion::map(double radiusX, double radiusY) {
  map_.resize(change_.size());
  std::transform(change_.begin(), change_.end(), map_.begin(), [](std::uint8_t change) {
    return std::clamp((change - kNoise) * (256 / (kMotion - kNoise)), 0, 255);
  });
  // If most cells have moved, this is a cut, and the other cells look the same only by chance.
  if (std::size_t{2} * std::count(map_.begin(), map_.end(), 255) > map_.size())
    std::fill(map_.begin(), map_.end(), 255);
  dilate(static_cast<int>(std::ceil(radiusX * width_ / side_)), false, 0);
  dilate(static_cast<int>(std::ceil(radiusY * height_ / side_)), true, 0);
  // The map gets a soft rim, so that no seam shows in an outline that is smoothed only in part.
  for (const bool down : {false, true}) dilate(1, down, 192);
  return map_;
}

/// Repeats cell = max(cell, neighbour - loss) `radius` times, with the two vertical neighbours if
/// `down` is set, and else with the two horizontal ones.
void Motion::dilate(int radius, bool down, int loss) {
  const auto raise = [loss = static_cast<std::uint8_t>(loss)](std::uint8_t* __restrict to,
                                                              const std::uint8_t* __restrict from,
                                                              int count) {
    for (int i = 0; i < count; ++i)
      to[i] = std::max<std::uint8_t>(to[i], std::max(from[i], loss) - loss);
  };
  const int stride = down ? columns_ : 1;
  const int lineLength = down ? columns_ * rows_ : columns_;
  for (; radius > 0; --radius) {
    spare_ = map_;
    for (int first = 0; first < columns_ * rows_; first += lineLength) {
      raise(map_.data() + first, spare_.data() + first + stride, lineLength - stride);
      raise(map_.data() + first + stride, spare_.data() + first, lineLength - stride);
    }
  }
}

}  // namespace xbin::video
