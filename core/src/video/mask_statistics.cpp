// Computes the statistics of a mask. They skip its flat surroundings, which are often most of it.
#include "video/mask_statistics.hpp"

#include <numeric>

#include "weighting/weight_bounds.hpp"

namespace xbin::video {
namespace {

int levelOf(Fixed weight) { return (weight + kLevel<Fixed> / 2) >> kFixedBits; }

/// Returns whether |sample - middle| > limit for any sample of a channel.
bool straysFrom(double middle, double limit, Arena& arena, const Plane& plane, int channel) {
  const Range columns = plane.area.columns;
  auto& pixels = arena.make<Pixels<float>>(
      arena, arena.make<ImageRows>(plane, BorderedAxis{}, columns), columns);
  float* row = arena.row<float>(pixels.length());
  const auto straysIn = [&](int y) {
    pixels.read({y, y + 1}, &row);
    for (std::size_t x = channel; x < pixels.length(); x += plane.channels) {
      if (std::abs(row[x] - middle) > limit) return true;
    }
    return false;
  };
  const Range varying = boundsOfAllButFirst(arena, plane, channel).rows;
  for (int y = varying.begin; y < varying.end; ++y) {
    if (straysIn(y)) return true;
  }
  return straysIn(0);
}

}  // namespace

Histogram::Histogram(Arena& arena, const Frame& mask, MaskSource source, Pixels pixels) {
  constexpr int kMostRows = 33;
  const Picture picture(mask, 0);
  MaskWeightRows levels(arena, picture, {source});
  Area varying = levels.varying(arena);
  std::optional<MaskWeightRows> alpha;
  if (pixels == Pixels::Opaque) {
    alpha.emplace(arena, picture, MaskInterpretation{MaskSource::Alpha});
    varying = varying.joined(alpha->varying(arena));
  }
  const auto add = [&](int y, Range columns, double each) {
    const Fixed* row = levels.row(y);
    const Fixed* opacity = alpha ? alpha->row(y) : nullptr;
    for (int x = columns.begin; x < columns.end; ++x) {
      if (opacity == nullptr || opacity[x] > kFullWeight<Fixed> / 2)
        counts_[levelOf(row[x])] += each;
    }
  };
  const int height = varying.empty() ? 0 : varying.rows.size();
  // Outside the varying part, every pixel equals the top left one.
  add(0, {0, 1}, 1.0 * mask.width * mask.height - 1.0 * varying.columns.size() * height);
  const int rows = std::min(height, kMostRows);
  for (std::int64_t i = 0; i < rows; ++i) {
    add(varying.rows.begin + static_cast<int>(i * (height - 1) / std::max(rows - 1, 1)),
        varying.columns, 1.0 * height / rows);
  }
}

double Histogram::count(Range levels) const {
  levels = levels.clipped({0, 256});
  return std::accumulate(counts_.begin() + levels.begin, counts_.begin() + levels.end, 0.0);
}

int Histogram::darkest() const {
  int level = 0;
  while (level < 255 && counts_[level] == 0) ++level;
  return level;
}

int Histogram::brightest() const {
  int level = 255;
  while (level > 0 && counts_[level] == 0) --level;
  return level;
}

Range Histogram::fullest(Range levels, int width) const {
  const auto peak = static_cast<int>(
      std::max_element(counts_.begin() + levels.begin, counts_.begin() + levels.end) -
      counts_.begin());
  return Range{0, width}.moved(peak - width / 2);
}

std::array<double, 2> extremesOf(Arena& arena, const Frame& mask,
                                 const MaskInterpretation& interpretation) {
  const Picture picture(mask, 0);
  MaskWeightRows levels(arena, picture, interpretation);
  const Range rows = levels.varying(arena).rows;
  Fixed darkest = levels.row(0)[0];
  Fixed brightest = darkest;
  for (int y = rows.begin; y < rows.end; ++y) {
    for (const Fixed weight : std::span(levels.row(y), mask.width)) {
      darkest = std::min(darkest, weight);
      brightest = std::max(brightest, weight);
    }
  }
  return {1.0 * darkest / kFullWeight<Fixed>, 1.0 * brightest / kFullWeight<Fixed>};
}

bool mayBeColored(Arena& arena, const Frame& mask) {
  constexpr double kNoise = 1.0 / 16;
  if (has(mask, Component::Red)) return true;
  const Picture picture(mask, 0);
  for (int i = 0; i < picture.planeCount(); ++i) {
    for (int c = 0; c < picture.plane(i).channels; ++c) {
      const Component component = picture.components(i)[c];
      if (isChroma(component) &&
          straysFrom(picture.black(component), kNoise * picture.range(component), arena,
                     picture.plane(i), c))
        return true;
    }
  }
  return false;
}

std::optional<double> flatLevelOf(Arena& arena, const Frame& mask, MaskSource source) {
  // A network's mask may be a little noisy in a flat area, and a shape may extend into that area.
  constexpr int kNoise = 9;
  constexpr double kMost = 0.75;
  const Histogram histogram(arena, mask, source);
  const Range levels = histogram.fullest({0, 256}, kNoise);
  if (histogram.count(levels) < kMost * histogram.count()) return {};
  return (levels.begin + levels.end - 1) / (2.0 * 255);
}

}  // namespace xbin::video
