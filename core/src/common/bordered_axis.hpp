// One axis of an image, and what its border rule puts beyond it.
#pragma once

#include <limits>

#include <xbinomial/params.hpp>

#include "common/range.hpp"

namespace xbin {

struct BorderedAxis {
  /// Stands for the constant value outside the image.
  static constexpr int kOutside = std::numeric_limits<int>::min();

  int size = 0;  ///< 0 stands for an endless line.
  Border border = Border::Constant;

  Range inside() const { return size > 0 ? Range{0, size} : Range{kOutside, -(kOutside + 1)}; }

  /// After how many pixels the extended image repeats; 0 if it never does.
  int period() const {
    if (border == Border::Reflect) return 2 * size;
    if (border == Border::Reflect101) return std::max(2 * size - 2, 1);
    return border == Border::Wrap ? size : 0;
  }

  /// The pixel that stands at `index`, or kOutside.
  int sourceOf(int index) const {
    if (inside().contains(index)) return index;
    if (border == Border::Replicate) return index < 0 ? 0 : size - 1;
    if (period() == 0) return kOutside;
    const int phase = floorMod(index, period());
    if (phase < size) return phase;
    return period() - phase - (border == Border::Reflect ? 1 : 0);
  }

  bool hasConstantBorder() const { return size > 0 && sourceOf(-1) == kOutside; }

  /// The shortest run of pixels, never empty, that holds the sources of all the indices.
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

  /// The pixels within an area's reach, given that area grown by the reach. A mirror image is never
  /// nearer than its pixel, but a wrapped one can be.
  Range withinRadius(Range grown) const {
    return border == Border::Wrap && !inside().contains(grown) ? inside() : grown.clipped(inside());
  }

  bool operator==(const BorderedAxis&) const = default;
};

}  // namespace xbin
