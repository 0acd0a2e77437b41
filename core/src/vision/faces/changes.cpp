// Compares a thumbnail with the reference, cell by cell, after undoing the camera's motion.
#include "vision/faces/changes.hpp"

#include <cstdlib>

#include "common/range.hpp"

namespace xbin::vision {
namespace {

/// A cell is a square of kChangeCell pixels a side in the thumbnail. It has changed if at least
/// kChangedPixels of its pixels have.
constexpr int kChangeCell = 6;
constexpr int kChangedPixels = 3;

/// Returns the grey of `source` at a pixel of `target`. `motion` takes the target's frame to the
/// source's.
std::optional<double> greyUnder(const Thumbnail& target, int x, int y, const CameraPose& motion,
                                const Thumbnail& source) {
  const std::complex point =
      motion.inFrame(std::complex((x + 0.5) * target.pixelWidth, (y + 0.5) * target.pixelHeight));
  return source.greyAt(point.real(), point.imag());
}

/// A pixel has changed if
///
///     |grey - before| > 4 + 0.04 * grey + (brightest - darkest) / 4
///
/// The three terms allow for noise, for the flicker of bright parts, and for a shift of half a
/// pixel. The extremes are those of the pixel and its four neighbours.
bool hasChanged(const Thumbnail& now, int x, int y, std::optional<double> before) {
  if (!before) return true;
  const std::uint8_t* row = now.row(y);
  const double excess = std::abs(row[x] - *before) - 4 - row[x] * 0.04;
  if (excess <= 0) return false;
  const auto [darkest, brightest] =
      std::minmax({row[x], row[std::max(x - 1, 0)], row[std::min(x + 1, now.width - 1)],
                   now.row(std::max(y - 1, 0))[x], now.row(std::min(y + 1, now.height - 1))[x]});
  return excess > (brightest - darkest) / 4.0;
}

}  // namespace

std::vector<Rect> ChangeMap::changedAreas(const Thumbnail& now, const CameraPose& pose) const {
  const CameraPose back = pose_.after(pose.inverse());
  std::vector<Rect> areas;
  forEachBlock({0, now.height}, kChangeCell, [&](Range rows) {
    bool continuesRun = false;
    forEachBlock({0, now.width}, kChangeCell, [&](Range columns) {
      int count = 0;
      for (int y = rows.begin; y < rows.end && count < kChangedPixels; ++y) {
        for (int x = columns.begin; x < columns.end; ++x)
          count += hasChanged(now, x, y, greyUnder(now, x, y, back, reference_));
      }
      const Rect cell = Rect::between(columns.begin, rows.begin, columns.end, rows.end)
                            .scaled(now.pixelWidth, now.pixelHeight);
      if (count >= kChangedPixels) {
        if (!continuesRun) areas.emplace_back();
        areas.back() = areas.back().joined(cell);
      }
      continuesRun = count >= kChangedPixels;
    });
  });
  return areas;
}

void ChangeMap::replaceReference(const Thumbnail& now, const CameraPose& pose) {
  reference_ = now;
  pose_ = pose;
}

void ChangeMap::updateReference(const Thumbnail& now, const CameraPose& pose,
                                const std::vector<Rect>& areas) {
  const CameraPose onward = pose.after(pose_.inverse());
  for (const Rect& area : areas) {
    const Rect part = onward.inScene(area)
                          .scaled(1 / reference_.pixelWidth, 1 / reference_.pixelHeight)
                          .clipped({0, 0, 1.0 * reference_.width, 1.0 * reference_.height});
    for (int y = std::lround(part.y); y + 0.5 < part.bottom(); ++y) {
      for (int x = std::lround(part.x); x + 0.5 < part.right(); ++x) {
        if (const std::optional grey = greyUnder(reference_, x, y, onward, now))
          reference_.pixels[y * reference_.width + x] = std::lround(*grey);
      }
    }
  }
}

}  // namespace xbin::vision
