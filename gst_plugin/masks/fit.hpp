// Which part of a mask shows the frame.
#pragma once

#include <gst/video/video.h>

#include <algorithm>

namespace xbin::gst {

enum class MaskFit { Auto, Stretch, Letterbox };

/// Width over height, as it is shown.
inline double shapeOf(const GstVideoInfo& info) {
  return 1.0 * info.width * info.par_n / info.height / info.par_d;
}

/// Of a mask that covers `whole`. A letterbox is rounded as videoscale rounds it.
inline GstVideoRectangle frameIn(GstVideoRectangle whole, const GstVideoInfo& mask,
                                 const GstVideoInfo& frame, MaskFit fit) {
  if (fit != MaskFit::Letterbox) return whole;
  const double wider = shapeOf(frame) / shapeOf(mask);
  const auto part = [](int size, double share) {
    return std::max(static_cast<int>(size * std::min(share, 1.0) + 1e-6), 1);
  };
  const int width = part(whole.w, wider);
  const int height = part(whole.h, 1 / wider);
  return {whole.x + (whole.w - width) / 2, whole.y + (whole.h - height) / 2, width, height};
}

}  // namespace xbin::gst
