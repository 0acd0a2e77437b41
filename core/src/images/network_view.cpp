#include "images/network_view.hpp"

#include <cmath>

#include "checks.hpp"
#include "streams/pixels.hpp"
#include "video/picture.hpp"

namespace xbin::images {
namespace {

/// Calls visit(y, the row's samples as floats).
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

struct Levels {
  float lowest = 0;
  float highest = 0;
  double mean = 0;
};

Levels levelsOf(const Plane& plane, int colors) {
  Levels levels;
  forEachRowOf(plane, [&](int /*y*/, std::span<const float> row) {
    for (std::size_t x = 0; x < row.size(); x += plane.channels) {
      for (const float sample : row.subspan(x, colors)) {
        levels.lowest = std::min(levels.lowest, sample);
        levels.highest = std::max(levels.highest, sample);
        levels.mean += sample;
      }
    }
  });
  levels.mean /= 1.0 * colors * plane.area.columns.size() * plane.area.rows.size();
  return levels;
}

double whiteOf(const Levels& levels, Depth depth) {
  if (!std::isfinite(levels.mean)) reject("src holds a NaN or an infinity, but must be finite");
  // Sharpening and resampling overshoot black and white.
  constexpr double kOvershoot = 0.25;
  // Floats go by their mean, since highlights may be far brighter than white.
  double white = !isInteger(depth) && levels.mean <= 1 ? 1 : 255;
  // Sensors put 10, 12 or 14 bits into a word.
  while (isInteger(depth) && white < levels.highest) white = 4 * white + 3;
  white = std::min(white, formatOf(depth).highest);
  if (levels.lowest < -kOvershoot * white ||
      (white > 1 && levels.highest > (1 + kOvershoot) * white)) {
    reject("src has values from ", levels.lowest, " to ", levels.highest,
           isInteger(depth) ? ", but black must be 0" : ", but must be 0 to 1, or 0 to 255");
  }
  return white;
}

}  // namespace

NetworkView::NetworkView(const Scene& scene)
    : view_{frameOf(scene.pixels, scene.channels), scene.orientation} {
  if (scene.time && !std::isfinite(*scene.time))
    reject("time is ", *scene.time, ", but must be finite");
  const int colors = scene.pixels.channels - (scene.channels.alpha == Alpha::None ? 0 : 1);
  if (colors != 1 && colors != 3) {
    reject("src has ", scene.pixels.channels,
           " channels, but must have 1 (grey), 3 (colour) or 4 (colour and alpha)");
  }
  if (scene.pixels.depth == Depth::U8) return;
  const Plane plane = video::Picture(view_.frame, 0).plane(0);
  const double white = whiteOf(levelsOf(plane, colors), scene.pixels.depth);
  if (white == 65535 && plane.isAligned()) return;

  ConstImageView converted = scene.pixels;
  converted.depth = Depth::U8;
  converted.stride = static_cast<std::ptrdiff_t>(plane.samplesIn(plane.area.columns));
  bytes_.resize(converted.stride * converted.height);
  converted.data = bytes_.data();
  forEachRowOf(plane, [&, scale = static_cast<float>(255 / white)](int y,
                                                                   std::span<const float> row) {
    std::transform(row.begin(), row.end(), &bytes_[y * converted.stride], [scale](float sample) {
      // Alpha has not been checked, and in this order a NaN becomes 0.
      return static_cast<std::uint8_t>(std::min(std::max(0.F, sample * scale + 0.5F), 255.F));
    });
  });
  view_.frame = frameOf(converted, scene.channels);
}

}  // namespace xbin::images
