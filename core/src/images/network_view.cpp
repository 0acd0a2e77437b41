// Deduces the value of white from an image's samples, and scales them to bytes.
#include "images/network_view.hpp"

#include <cmath>

#include "checks.hpp"
#include "streams/pixels.hpp"
#include "video/picture.hpp"

namespace xbin::images {
namespace {

/// Calls visit(y, samples) for each row, with its samples converted to floats.
template <class Visit>
void forEachRowOf(const Plane& plane, const Visit& visit) {
  Arena arena;
  const ImageRows rows(plane, {}, plane.area.columns);
  Pixels<float> pixels(arena, rows, plane.area.columns);
  float* row = arena.row<float>(pixels.length());
  for (int y = 0; y < plane.area.rows.end; ++y) {
    pixels.read({y, y + 1}, &row);
    visit(y, std::span<const float>(row, pixels.length()));
  }
}

struct SampleStatistics {
  float lowest = 0;
  float highest = 0;
  double mean = 0;
};

SampleStatistics statisticsOf(const Plane& plane, int colors) {
  SampleStatistics statistics;
  forEachRowOf(plane, [&](int /*y*/, std::span<const float> row) {
    for (std::size_t x = 0; x < row.size(); x += plane.channels) {
      for (const float sample : row.subspan(x, colors)) {
        statistics.lowest = std::min(statistics.lowest, sample);
        statistics.highest = std::max(statistics.highest, sample);
        statistics.mean += sample;
      }
    }
  });
  statistics.mean /= 1.0 * colors * plane.area.columns.size() * plane.area.rows.size();
  return statistics;
}

double whiteOf(const SampleStatistics& statistics, Depth depth) {
  if (!std::isfinite(statistics.mean)) reject("src holds a NaN or an infinity, but must be finite");
  // Sharpening and resampling overshoot black and white.
  constexpr double kOvershoot = 0.25;
  // Floats are judged by their mean, since highlights may be far brighter than white.
  double white = !isInteger(depth) && statistics.mean <= 1 ? 1 : 255;
  // Sensors put 10, 12 or 14 bits into a 16-bit sample. Each iteration adds two bits.
  while (isInteger(depth) && white < statistics.highest) white = 4 * white + 3;
  white = std::min(white, formatOf(depth).highest);
  if (statistics.lowest < -kOvershoot * white ||
      (white > 1 && statistics.highest > (1 + kOvershoot) * white)) {
    reject("src has values from ", statistics.lowest, " to ", statistics.highest,
           isInteger(depth) ? ", but black must be 0" : ", but must be 0 to 1, or 0 to 255");
  }
  return white;
}

}  // namespace

NetworkView::NetworkView(const InputImage& input)
    : view_{frameOf(input.pixels, input.channels), input.orientation} {
  if (input.time && !std::isfinite(*input.time))
    reject("time is ", *input.time, ", but must be finite");
  const int colors = input.pixels.channels - (input.channels.alpha == Alpha::None ? 0 : 1);
  if (colors != 1 && colors != 3) {
    reject("src has ", input.pixels.channels,
           " channels, but must have 1 (grey), 3 (colour) or 4 (colour and alpha)");
  }
  if (input.pixels.depth == Depth::U8) return;
  const Plane plane = video::Picture(view_.frame, 0).plane(0);
  const double white = whiteOf(statisticsOf(plane, colors), input.pixels.depth);
  if (white == 65535 && plane.isAligned()) return;

  ConstImageView converted = input.pixels;
  converted.depth = Depth::U8;
  converted.stride = static_cast<std::ptrdiff_t>(plane.samplesIn(plane.area.columns));
  bytes_.resize(converted.stride * converted.height);
  converted.data = bytes_.data();
  forEachRowOf(plane, [&, scale = static_cast<float>(255 / white)](int y,
                                                                   std::span<const float> row) {
    std::transform(row.begin(), row.end(), &bytes_[y * converted.stride], [scale](float sample) {
      // Alpha has not been checked. With the arguments of std::max in this order, a NaN becomes 0.
      return static_cast<std::uint8_t>(std::min(std::max(0.F, sample * scale + 0.5F), 255.F));
    });
  });
  view_.frame = frameOf(converted, input.channels);
}

}  // namespace xbin::images
