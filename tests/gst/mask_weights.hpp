// The weights that xbinomialmask makes of a mask, and the plain way to make them.
#pragma once

#include <algorithm>
#include <cmath>

#include "gst/mask_element.hpp"

namespace xbin::test {

/// Weights from 0 to 1, in the frame's size.
inline Samples stretched(const Samples& mask, int width, int height) {
  return Samples::from(width, height, 1, [&](int x, int y, int) {
    const double u = std::clamp((x + 0.5) * mask.width / width - 0.5, 0.0, mask.width - 1.0);
    const double v = std::clamp((y + 0.5) * mask.height / height - 0.5, 0.0, mask.height - 1.0);
    double sum = 0;
    for (int j = static_cast<int>(v); j < std::min<int>(v + 2, mask.height); ++j) {
      for (int i = static_cast<int>(u); i < std::min<int>(u + 2, mask.width); ++i)
        sum += mask.at(i, j) * (1 - std::abs(u - i)) * (1 - std::abs(v - j));
    }
    return sum;
  });
}

inline Components underMask(const Video& video, const Components& in, const Video& mask,
                            BufferPtr weights, const std::string& properties) {
  const MaskElement element(video, mask, properties);
  element.pushMask(at(std::move(weights), 0));
  element.pushFrame(at(video.pack(in), 0));
  return video.unpack(element.pull().get());
}

/// The weights that the element uses, in levels: the edges of a white frame are black.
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
