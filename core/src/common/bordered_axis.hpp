// One axis of an image: its length, and the border rule that continues it on both sides.
#pragma once

#include <limits>

#include <xbinomial/params.hpp>

#include "common/range.hpp"

namespace xbin {

struct BorderedAxis {
  /// This index stands for the constant value outside the image.
  static constexpr int kOutside = std::numeric_limits<int>::min();

  int size = 0;  ///< A size of 0 means an endless axis, which has no border.
  Border border = Border::Constant;

  Range inside() const { return size > 0 ? Range{0, size} : Range{kOutside, -(kOutside + 1)}; }

  /// Returns the number of pixels after which the continued image repeats, or 0 if it never does.
  int period() const {
    if (border == Border::Reflect) return 2 * size;
    if (border == Border::Reflect101) return std::max(2 * size - 2, 1);
    return border == Border::Wrap ? size : 0;
  }

  /// Returns the pixel of the image whose value appears at `index`, or kOutside.
  int sourceOf(int index) const {
    if (inside().contains(index)) return index;
    if (border == Border::Replicate) return index < 0 ? 0 : size - 1;
    if (period() == 0) return kOutside;
    const int phase = floorMod(index, period());
    if (phase < size) return phase;
    return period() - phase - (border == Border::Reflect ? 1 : 0);
  }

  bool hasConstantBorder() const { return size > 0 && sourceOf(-1) == kOutside; }

  /// Returns the shortest range that contains sourceOf(i), other than kOutside, for each i in
  /// `indices`. It is never empty.
  Range sourcesOf(Range indices) const {
    if (inside().contains(indices)) return indices;
    const int nearest = std::clamp(indices.begin, 0, size - 1);
    Range sources = indices.clipped(inside()).joined({nearest, nearest + 1});
    if (period() == 0) return sources;
    for (const Range outside : {Range{indices.begin, 0}, Range{size, indices.end}}) {
      for (int index = outside.begin; index < outside.end && sources != inside(); ++index) {
        sources = sources.joined({sourceOf(index), sourceOf(index) + 1});
      }
    }
    return sources;
  }

  /// Returns the pixels that a filter reads for some outputs. `grown` is the outputs' range, grown
  /// by the filter's radius. Clipping it is enough for a mirrored border, since a mirror image is
  /// never nearer to an output than its original. A wrapped border reads the far side too.
  Range withinRadius(Range grown) const {
    return border == Border::Wrap && !inside().contains(grown) ? inside() : grown.clipped(inside());
  }

  bool operator==(const BorderedAxis&) const = default;
};

}  // namespace xbin
