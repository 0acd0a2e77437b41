// These functions read the weights that xbinomialmask makes of a mask, and compute them in a plain
// way for comparison.
#pragma once

#include <algorithm>
#include <cmath>

#include "gst/mask_element.hpp"

namespace xbin::test {

/// Returns weights from 0 to 1, in the frame's size. Along each axis, a larger mask gives its
/// largest weight within the pixel, and a smaller one is interpolated.
inline Samples stretched(const Samples& mask, int width, int height) {
  const auto along = [](int at, int size, int maskSize, const auto& valueAt) {
    const double centre = std::clamp((at + 0.5) * maskSize / size - 0.5, 0.0, maskSize - 1.0);
    double result = 0;
    for (int i = 0; i < maskSize; ++i) {
      if (maskSize > size && (2 * i + 1) * size / (2 * maskSize) == at)
        result = std::max(result, valueAt(i));
      if (maskSize <= size && std::abs(centre - i) < 1)
        result += valueAt(i) * (1 - std::abs(centre - i));
    }
    return result;
  };
  const auto inRow = [&](int x, int v) {
    return along(x, width, mask.width, [&](int u) { return mask.at(u, v); });
  };
  const auto inColumn = [&](int u, int y) {
    return along(y, height, mask.height, [&](int v) { return mask.at(u, v); });
  };
  // The axis along which the mask is larger comes first.
  return Samples::from(width, height, 1, [&](int x, int y, int) {
    return mask.height > height ? along(x, width, mask.width, [&](int u) { return inColumn(u, y); })
                                : along(y, height, mask.height, [&](int v) { return inRow(x, v); });
  });
}

inline Components underMask(const Video& video, const Components& in, const Video& mask,
                            BufferPtr weights, const std::string& properties) {
  const MaskElement element(video, mask, properties);
  element.pushMask(at(std::move(weights), 0));
  element.pushFrame(at(video.pack(in), 0));
  return video.unpack(element.pull().get());
}

/// Returns the weights that the element uses, in levels. They can be read from the output because
/// the edges of a white frame are black.
inline Samples weightsOf(const Video& mask, BufferPtr weights, int width, int height,
                         const std::string& properties) {
  const Video white("GRAY8", width, height);
  Samples out = underMask(white, white.make([](int, int, int) { return 255; }), mask,
                          std::move(weights), "mode=edge " + properties)
                    .at(0);
  for (double& value : out.values) value = 255 - value;
  return out;
}

inline Samples inLevels(Samples weights) {
  for (double& value : weights.values) value *= 255;
  return weights;
}

}  // namespace xbin::test
