#include "networks/parts/shrink.hpp"

#include <algorithm>
#include <array>
#include <opencv2/imgproc.hpp>

namespace xbin::gst {
namespace {

using video::Component;

/// The planes of a woven format, such as YUY2, share their rows, and begin at different bytes.
std::uint8_t* startOf(const video::Frame& frame, const video::FramePlane& plane) {
  return plane.sampleStep == 1 ? plane.data : std::min(frame.planes[0].data, frame.planes[1].data);
}

/// Halving is quick, and keeps fine patterns from turning into coarse ones.
cv::Mat scaled(cv::Mat pixels, cv::Size size) {
  while (pixels.cols >= 2 * size.width && pixels.rows >= 2 * size.height) {
    const cv::Size half = pixels.size() / 2;
    cv::resize(pixels(cv::Rect({0, 0}, half * 2)), pixels, half, 0, 0, cv::INTER_AREA);
  }
  if (pixels.size() != size) cv::resize(cv::Mat(pixels), pixels, size, 0, 0, cv::INTER_LINEAR);
  return pixels;
}

/// In bytes. In a woven format, it has the other plane's samples between its own.
cv::Mat scaledPlane(const video::Frame& frame, const video::FramePlane& plane, cv::Size size) {
  const int rows = std::max(frame.height / plane.subsampleY, 1);
  std::uint8_t* lowest =
      startOf(frame, plane) + std::min<std::ptrdiff_t>(plane.stride, 0) * (rows - 1);
  const cv::Mat whole(
      rows, std::max(frame.width / plane.subsampleX, 1),
      CV_MAKETYPE(frame.bits > 8 ? CV_16U : CV_8U, plane.channels * plane.sampleStep), lowest,
      std::abs(plane.stride) & (frame.bits > 8 ? ~1 : ~0));
  const cv::Mat small = scaled(whole, size);
  cv::Mat bytes = small;
  if (frame.bits > 8) small.convertTo(bytes, CV_8U, 256.0 / (1 << (frame.bits + frame.shift)));
  if (plane.stride >= 0) return bytes;
  cv::Mat upright;
  cv::flip(bytes, upright, 0);
  return upright;
}

/// Where a component goes, in a picture of Y, U, V or of B, G, R. Negative for none.
int channelOf(Component component) {
  constexpr std::array kChannels = {0, 1, 2, 2, 1, 0, -1, -1};
  return kChannels.at(static_cast<int>(component));
}

/// From Y, U, V and 1.
cv::Matx34f matrixToBgr(const video::Frame& frame) {
  const double luma = frame.fullRange ? 1 : 255.0 / 219;
  const double chroma = frame.fullRange ? 1 : 255.0 / 224;
  const double blue = (2 - 2 * frame.kb) * chroma;
  const double red = (2 - 2 * frame.kr) * chroma;
  const double kg = 1 - frame.kr - frame.kb;
  const cv::Matx33d shares(luma, blue, 0, luma, -blue * frame.kb / kg, -red * frame.kr / kg, luma,
                           0, red);
  return shares * cv::Matx34d(1, 0, 0, frame.fullRange ? 0 : -16, 0, 1, 0, -128, 0, 0, 1, -128);
}

}  // namespace

void shrink(const video::Frame& frame, cv::Mat copy) {
  bool isRgb = false;
  // Grey has no chroma.
  if (frame.planeCount == 1 && frame.planes[0].channels == 1) copy = cv::Scalar::all(128);
  for (int i = 0; i < frame.planeCount; ++i) {
    const video::FramePlane& plane = frame.planes[i];
    std::vector<int> fromTo;
    for (int c = 0; c < plane.channels; ++c) {
      isRgb |= plane.components[c] == Component::Red;
      if (const int to = channelOf(plane.components[c]); to >= 0)
        fromTo.insert(
            fromTo.end(),
            {static_cast<int>(plane.data - startOf(frame, plane)) + c * plane.sampleStep, to});
    }
    if (!fromTo.empty()) cv::mixChannels(scaledPlane(frame, plane, copy.size()), copy, fromTo);
  }
  if (!isRgb) cv::transform(copy.clone(), copy, matrixToBgr(frame));
}

}  // namespace xbin::gst
