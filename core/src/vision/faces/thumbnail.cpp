// Makes grey thumbnails, and compares boxes in them on a grid of points.
#include "vision/faces/thumbnail.hpp"

#include <numeric>

#include "vision/sampler.hpp"

namespace xbin::vision {

Thumbnail Thumbnail::of(const View& view, double detectionScale) {
  const Rect bounds = squareBounds(view);
  const double pixelSide = std::max(std::round(2.4 / detectionScale), 2.0);
  const int width = static_cast<int>(std::ceil(bounds.width / pixelSide));
  const int height = static_cast<int>(std::ceil(bounds.height / pixelSide));
  std::vector<float> grey(static_cast<std::size_t>(width) * height);
  sample(view.frame, view.bounds(), {}, Tensor::grey(grey.data(), width, height));
  return {width, height, bounds.width / width, bounds.height / height, {grey.begin(), grey.end()}};
}

Thumbnail Thumbnail::shrunk(int factor) const {
  Thumbnail small = {width / factor, height / factor, pixelWidth * factor, pixelHeight * factor};
  small.pixels.reserve(static_cast<std::size_t>(small.width) * small.height);
  std::vector<int> sums(width);
  for (int y = 0; y < small.height; ++y) {
    std::fill(sums.begin(), sums.end(), 0);
    for (int k = 0; k < factor; ++k)
      std::transform(sums.begin(), sums.end(), row(y * factor + k), sums.begin(), std::plus());
    for (int x = 0; x < small.width; ++x) {
      const int* first = &sums[x * factor];
      small.pixels.push_back(std::accumulate(first, first + factor, 0) / (factor * factor));
    }
  }
  return small;
}

bool looksAlike(const Thumbnail& one, const Rect& box, const Thumbnail& other,
                const Rect& otherBox) {
  constexpr int kGrid = 10;
  // The boxes look alike if, over the points of the grid,
  //     sum |here - there| <= kLargestDifference * sum |here - mean(here)|
  constexpr double kLargestDifference = 0.4;
  std::vector<double> greys;
  double difference = 0;
  for (int row = 0; row < kGrid; ++row) {
    for (int column = 0; column < kGrid; ++column) {
      const double across = column / (kGrid - 1.0);
      const double down = row / (kGrid - 1.0);
      const std::optional here = one.greyAt(box.x + across * box.width, box.y + down * box.height);
      const std::optional there =
          other.greyAt(otherBox.x + across * otherBox.width, otherBox.y + down * otherBox.height);
      if (!here || !there) continue;
      greys.push_back(*here);
      difference += std::abs(*here - *there);
    }
  }
  if (greys.size() < kGrid * kGrid / 4) return false;
  const double mean = std::accumulate(greys.begin(), greys.end(), 0.0) / greys.size();
  double contrast = 0;
  for (const double grey : greys) contrast += std::abs(grey - mean);
  return difference <= kLargestDifference * contrast;
}

}  // namespace xbin::vision
