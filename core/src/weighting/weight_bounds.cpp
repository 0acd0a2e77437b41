// Implements the bounds of a plane's weights, by comparing its rows with a repeated value.
#include "weighting/weight_bounds.hpp"

#include <cstring>

#include "streams/memory.hpp"

namespace xbin {
namespace {

/// Compares one channel of a plane with a value.
class Comparison {
 public:
  /// `sample` points at the value, in the plane's depth.
  Comparison(Arena& arena, const Plane& plane, int channel, const void* sample)
      : plane_(plane),
        pixel_(static_cast<int>(plane.pixelBytes())),
        chunk_(std::max(kChunkBytes / pixel_, 1)) {
    const int size = sizeOf(plane.format.depth);
    const std::size_t bytes = std::min(chunk_, plane.area.columns.size()) * pixel_;
    pattern_ = patternRow<std::uint8_t>(arena, bytes, pixel_, [&](int i) {
      return static_cast<const std::uint8_t*>(sample)[i % size];
    });
    care_ = patternRow<std::uint8_t>(arena, bytes, pixel_,
                                     [&](int i) { return i / size == channel ? 255 : 0; });
  }

  /// Returns the part of row y from the first to the last of these columns whose sample differs
  /// from the value.
  Area differing(Range columns, int y) const {
    Area found;
    forEachBlock(columns, chunk_, [&](Range part) {
      const Range bytes =
          kernels_.differing(plane_.at(part.begin, y), pattern_, care_,
                             static_cast<int>(plane_.bytesIn(part)), 2 * plane_.stride);
      if (!bytes.empty())
        found = found.joined({coarsened(bytes, pixel_).moved(part.begin), {y, y + 1}});
    });
    return found;
  }

  /// Returns the bounds of all pixels that differ from the value. It works inwards from the plane's
  /// edges, and so reads little of what lies inside the bounds.
  Area bounds() const {
    const Area& area = plane_.area;
    Area found;
    for (int y = area.rows.begin; y < area.rows.end && found.empty(); ++y)
      found = differing(area.columns, y);
    if (found.empty()) return {};
    for (int y = area.rows.end - 1; y >= found.rows.end; --y)
      found = found.joined(differing(area.columns, y));
    for (int y = found.rows.begin; y < found.rows.end && found.columns != area.columns; ++y) {
      found = found.joined(differing({area.columns.begin, found.columns.begin}, y));
      found = found.joined(differing({found.columns.end, area.columns.end}, y));
    }
    return found;
  }

 private:
  /// This size keeps pattern_ and care_ in the first-level cache.
  static constexpr int kChunkBytes = 8192;

  const ByteKernels& kernels_ = byteKernels();
  Plane plane_;
  int pixel_;  ///< A pixel has this many bytes.
  int chunk_;  ///< One call of the kernel compares at most this many pixels.
  const std::uint8_t* pattern_;
  const std::uint8_t* care_;
};

Area boundsOfAllBut(double value, Arena& arena, const Plane& plane, int channel) {
  double* sample = arena.row<double>(1);
  realKernels<double>().fill(sample, value, 1);
  double stored = 0;
  realKernels<double>().store(sample, plane.format, &stored, 1, 0);
  return Comparison(arena, plane, channel, &stored).bounds();
}

/// Returns the raw bytes of a channel's first sample. The double only serves as storage for them.
double firstOf(const Plane& plane, int channel) {
  const std::size_t size = sizeOf(plane.format.depth);
  double first = 0;
  std::memcpy(&first, plane.data + channel * size, size);
  return first;
}

bool hasByteAboveOne(const Plane& bytes) {
  const auto [columns, rows] = bytes.area;
  for (int y = rows.begin; y < rows.end; ++y) {
    const std::uint8_t* row = bytes.at(columns.begin, y);
    std::uint8_t bits = 0;
    for (int x = 0; x < columns.size(); ++x) bits |= row[x];
    if (bits > 1) return true;
  }
  return false;
}

}  // namespace

Weights weightsOfBytes(Arena& arena, const Plane& bytes) {
  // The job would compute these bounds anyway, and the background value saves it from doing so
  // again.
  const Area selected = boundsOfAllBut(0, arena, bytes, 0);
  Weights weights = {.plane = bytes, .full = 255, .background = BackgroundValue{0, selected}};
  if (selected.empty() || hasByteAboveOne(bytes.cropped(selected))) return weights;
  weights.plane = blankLike(arena, bytes);
  const auto [columns, rows] = bytes.area;
  for (int y = rows.begin; y < rows.end; ++y) {
    const std::uint8_t* flags = bytes.at(columns.begin, y);
    std::transform(flags, flags + columns.size(), weights.plane.at(columns.begin, y),
                   [](std::uint8_t flag) { return flag == 0 ? 0 : 255; });
  }
  return weights;
}

Area boundsOfAllButFirst(Arena& arena, const Plane& plane, int channel) {
  const double first = firstOf(plane, channel);
  return Comparison(arena, plane, channel, &first).bounds();
}

std::optional<double> uniformValue(Arena& arena, const Plane& plane, int channel) {
  const double first = firstOf(plane, channel);
  const Comparison comparison(arena, plane, channel, &first);
  for (int y = plane.area.rows.begin; y < plane.area.rows.end; ++y) {
    if (!comparison.differing(plane.area.columns, y).empty()) return {};
  }
  double* value = arena.row<double>(1);
  realKernels<double>().load(&first, plane.format.depth, 1, value, 1, 0);
  return *value;
}

WeightBounds weightBoundsOf(Arena& arena, const Weights& weights, const Area& source) {
  const auto boundsWithout = [&](double value) {
    const bool isBackground = weights.background && weights.background->value == value;
    const Area fine =
        isBackground ? weights.background->except : boundsOfAllBut(value, arena, weights.plane, 0);
    return fine.empty() ? Area{} : weights.coarse(fine).clipped(source);
  };
  const bool coversAll = source.clipped(weights.coarse(weights.plane.area)) == source;
  return {coversAll || !weights.fullBeyond ? boundsWithout(0) : source,
          coversAll || weights.fullBeyond ? boundsWithout(weights.full) : source};
}

bool hasUniformGreys(Arena& arena, const Weights& weights, const Area& area) {
  constexpr int kRows = 6;
  constexpr int kApart = 8;
  constexpr int kShades = 32;
  WeightRows<Fixed> mask(arena, weights, {}, area.columns, 0);
  Fixed** rows = arena.rows<Fixed>(2, mask.length());
  int alike = 0;
  std::array<int, kShades> blocksOfShade = {};
  for (int i = 0; i < kRows; ++i) {
    const int y = area.rows.begin + (area.rows.size() - 2) * (2 * i + 1) / (2 * kRows);
    mask.read({y, y + 2}, rows);
    for (int x = kApart; x < area.columns.size(); x += kApart) {
      const int weight = rows[0][x];
      alike += weight > 0 && weight < kFullWeight<Fixed> && weight == rows[1][x] &&
               weight == rows[0][x - kApart];
      int sum = 0;
      for (int u = x - kApart; u < x; ++u) sum += rows[0][u] + rows[1][u];
      ++blocksOfShade[std::clamp(sum / (2 * kApart) * kShades / kFullWeight<Fixed>, 0,
                                 kShades - 1)];
    }
  }
  // Grain or a fine pattern is uniform once it is blurred, so the means of small blocks count too.
  // The darkest and the lightest shade are left out, since black and white are not greys.
  int ofOneGrey = 0;
  for (int i = 1; i + 2 < kShades; ++i)
    ofOneGrey = std::max(ofOneGrey, blocksOfShade[i] + blocksOfShade[i + 1]);
  // The mask counts as even if over 1/16 of the sampled points are a grey that equals the weights
  // below and kApart to the left, or if over half of the blocks have one of two adjacent shades.
  return std::max(16 * alike, 2 * ofOneGrey) * kApart > kRows * area.columns.size();
}

WeightBounds weightBoundsOf(Arena& arena, const Plane& plane, int channel) {
  const double opaque = isInteger(plane.format.depth) ? plane.format.highest : 1;
  return {boundsOfAllBut(0, arena, plane, channel), boundsOfAllBut(opaque, arena, plane, channel)};
}

}  // namespace xbin
