// Makes colour thumbnails, and compares them with allowances for exposure and small shifts.
#include "vision/people/thumbnail.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "vision/sampler.hpp"

namespace xbin::vision::people {
namespace {

/// With this many cells, the mask has about the segmenter's resolution on a person who stands in a
/// wide frame.
constexpr double kThumbnailCells = 12000;
/// Of a large frame, only about this many rows are read for each cell.
constexpr double kRowsInCell = 2.8;
/// A shift by a whole cell would change a cell by its contrast. A shift by 1 / kShiftsInCell of a
/// cell is ignored.
constexpr int kShiftsInCell = 4;

int cellsAlong(int pixels, double aspect) {
  const double most = std::min<double>(ceilDiv(pixels, kCellSide), kThumbnailCells);
  return static_cast<int>(std::clamp(std::round(std::sqrt(kThumbnailCells * aspect)), 1.0, most));
}

video::Frame withRowsSkipped(video::Frame frame, int factor) {
  if (factor < 2) return frame;
  frame.height /= factor;
  frame.interlaced = false;
  for (video::FramePlane& plane : frame.planes) plane.stride *= factor;
  return frame;
}

void raiseToContrast(const GreyImage& colour, GreyImage& contrast) {
  const int last = colour.width - 1;
  for (int y = 0; y < colour.height; ++y) {
    const std::uint8_t* above = colour.row(std::max(y - 1, 0));
    const std::uint8_t* row = colour.row(y);
    const std::uint8_t* below = colour.row(std::min(y + 1, colour.height - 1));
    std::uint8_t* __restrict out = contrast.row(y);
    const auto raise = [&](int x, std::uint8_t left, std::uint8_t right) {
      const std::uint8_t up = above[x];
      const std::uint8_t own = row[x];
      const std::uint8_t down = below[x];
      const std::uint8_t high = std::max(std::max(std::max(up, down), std::max(left, right)), own);
      const std::uint8_t low = std::min(std::min(std::min(up, down), std::min(left, right)), own);
      out[x] = std::max<std::uint8_t>(out[x], high - low);
    };
    raise(0, row[0], row[std::min(1, last)]);
    for (int x = 1; x < last; ++x) raise(x, row[x - 1], row[x + 1]);
    raise(last, row[std::max(last - 1, 0)], row[last]);
  }
}

/// Returns the median ratio of `now` to `before`, in 128ths. A camera's exposure drifts by a factor
/// of less than 1.5, so any larger change gives 128.
int gainBetween(const GreyImage& now, const GreyImage& before) {
  constexpr std::size_t kSampleStride = 61;
  std::vector<int> gains;
  for (std::size_t i = 0; i < now.pixels.size(); i += kSampleStride)
    gains.push_back(128 * (now.pixels[i] + 1) / (before.pixels[i] + 1));
  const auto median = gains.begin() + std::ssize(gains) / 2;
  std::nth_element(gains.begin(), median, gains.end());
  return *median > 85 && *median < 192 ? *median : 128;
}

/// Marks the cells that lie more than noise + contrast / kShiftsInCell outside the interval from
/// `before` to before * gain / 128. The whole interval counts as unchanged, since what is black or
/// white stays so when the exposure changes.
void markChanges(const std::uint8_t* now, const std::uint8_t* before, const std::uint8_t* contrast,
                 std::uint8_t gain, std::int16_t noise, std::uint8_t* __restrict changes,
                 std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    const std::int16_t old = before[i];
    const std::int16_t scaled = static_cast<std::uint16_t>(before[i] * gain) >> 7;
    const std::int16_t above = now[i] - std::max(old, scaled);
    const std::int16_t below = std::min(old, scaled) - now[i];
    const std::int16_t excess = (std::max(above, below) - noise) * kShiftsInCell;
    changes[i] |= excess > contrast[i] ? 1 : 0;
  }
}

}  // namespace

Thumbnail::Thumbnail(const View& view) {
  const double aspect = view.pixelAspect * view.frame.width / view.frame.height;
  const int columns = cellsAlong(view.frame.width, aspect);
  const int rows = cellsAlong(view.frame.height, 1 / aspect);
  const std::ptrdiff_t cells = std::ptrdiff_t{columns} * rows;
  std::vector<float> values(3 * cells);
  const video::Frame sparse =
      withRowsSkipped(view.frame, static_cast<int>(view.frame.height / (rows * kRowsInCell)));
  sample(sparse, View{sparse}.bounds(), {}, Tensor::planarBgr(values.data(), columns, rows));
  contrast_ = GreyImage::black(columns, rows);
  for (int c = 0; c < 3; ++c) {
    colours_[c] = GreyImage::black(columns, rows);
    const float* plane = values.data() + (2 - c) * cells;
    std::transform(plane, plane + cells, colours_[c].pixels.begin(),
                   [](float value) { return static_cast<std::uint8_t>(static_cast<int>(value)); });
    raiseToContrast(colours_[c], contrast_);
  }
}

GreyImage Thumbnail::changesSince(const Colours& before, int noise) const {
  GreyImage changes = GreyImage::black(width(), height());
  for (int c = 0; c < 3; ++c) {
    markChanges(colours_[c].pixels.data(), before[c].pixels.data(), contrast_.pixels.data(),
                gainBetween(colours_[c], before[c]), static_cast<std::int16_t>(noise),
                changes.pixels.data(), changes.pixels.size());
  }
  return changes;
}

double Thumbnail::correlationWith(const Colours& before) const {
  const auto covariance = [](const Colours& first, const Colours& second) {
    double sum = 0;
    for (int c = 0; c < 3; ++c) {
      const std::vector<std::uint8_t>& a = first[c].pixels;
      const std::vector<std::uint8_t>& b = second[c].pixels;
      sum += std::inner_product(a.begin(), a.end(), b.begin(), 0.0) -
             std::accumulate(a.begin(), a.end(), 0.0) * std::accumulate(b.begin(), b.end(), 0.0) /
                 static_cast<double>(a.size());
    }
    return sum;
  };
  const double variances = covariance(colours_, colours_) * covariance(before, before);
  return variances > 1 ? covariance(colours_, before) / std::sqrt(variances) : 0;
}

}  // namespace xbin::vision::people
