// Which part of a mask shows the frame.
#pragma once

#include <gst/video/video.h>

#include <algorithm>
#include <vector>

namespace xbin::gst {

/// Width over height, as it is shown.
inline double aspectRatioOf(const GstVideoInfo& info) {
  return 1.0 * info.width * info.par_n / info.height / info.par_d;
}

/// Where a picture lies between the borders of `whole`, which it is `wider` times as wide as in
/// shape. It is rounded as videoscale rounds it.
inline GstVideoRectangle letterboxIn(GstVideoRectangle whole, double wider) {
  const auto part = [](int size, double fraction) {
    return std::max(static_cast<int>(size * std::min(fraction, 1.0) + 1e-6), 1);
  };
  const int width = part(whole.w, wider);
  const int height = part(whole.h, 1 / wider);
  return {whole.x + (whole.w - width) / 2, whole.y + (whole.h - height) / 2, width, height};
}

/// The two borders around such a picture. There are none where it lacks only a pixel by rounding.
inline std::vector<GstVideoRectangle> bordersOf(GstVideoRectangle whole,
                                                GstVideoRectangle content) {
  const int right = content.x + content.w;
  const int bottom = content.y + content.h;
  if (content.x > whole.x) {
    return {{whole.x, whole.y, content.x - whole.x, whole.h},
            {right, whole.y, whole.x + whole.w - right, whole.h}};
  }
  if (content.y > whole.y) {
    return {{whole.x, whole.y, whole.w, content.y - whole.y},
            {whole.x, bottom, whole.w, whole.y + whole.h - bottom}};
  }
  return {};
}

}  // namespace xbin::gst
