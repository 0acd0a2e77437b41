// The geometry of letterboxing: which part of a mask or a frame shows the image, and which is
// border.
#pragma once

#include <gst/video/video.h>

#include <algorithm>
#include <vector>

namespace xbin::gst {

/// Returns the display aspect ratio, as width / height.
inline double aspectRatioOf(const GstVideoInfo& info) {
  return 1.0 * info.width * info.par_n / info.height / info.par_d;
}

/// Returns where an image lies when it is fitted into `whole` and centred, rounded as videoscale
/// rounds it.
///
///     wider = the image's aspect ratio / that of `whole`
inline GstVideoRectangle letterboxIn(GstVideoRectangle whole, double relativeAspect) {
  const auto part = [](int size, double fraction) {
    return std::max(static_cast<int>(size * std::min(fraction, 1.0) + 1e-6), 1);
  };
  const int width = part(whole.w, relativeAspect);
  const int height = part(whole.h, 1 / relativeAspect);
  return {whole.x + (whole.w - width) / 2, whole.y + (whole.h - height) / 2, width, height};
}

/// Returns the two borders around `content`. There are none if it is only a pixel smaller than
/// `whole`, which comes from rounding.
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
