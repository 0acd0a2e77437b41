// Draws windows into YuNet's input, and decodes its outputs into boxes in the frame.
#include "vision/faces/detector.hpp"

#include <array>
#include <map>
#include <stdexcept>

#include "common/range.hpp"
#include "vision/sampler.hpp"

namespace xbin::vision {
namespace {

/// The network has one grid of output cells for each of these sides. The sides of its input are
/// multiples of the largest.
constexpr std::array kCellSides = {8, 16, 32};
constexpr std::size_t kOutputsPerGrid = 4;

/// Two boxes show one face if their intersection over union is large, or if one lies within another
/// of about its size.
bool showOneFace(const Rect& better, const Rect& other) {
  const bool isWithin = other.clipped(better).area() >= 0.7 * other.area();
  return intersectionOverUnion(better, other) >= (isWithin ? 0.2 : 0.4);
}

/// Returns the boxes that reach `lowestScore`, in the pixels of the mosaic.
Detections decode(const Outputs& outputs, const Mosaic& mosaic, double lowestScore) {
  if (outputs.size() != kOutputsPerGrid * kCellSides.size())
    throw std::runtime_error("the face network does not have the twelve outputs of YuNet");
  Detections detections;
  for (std::size_t grid = 0; grid < kCellSides.size(); ++grid) {
    const int side = kCellSides[grid];
    const std::span classes = outputs[kOutputsPerGrid * grid];
    const std::span objects = outputs[kOutputsPerGrid * grid + 1];
    const std::span boxes = outputs[kOutputsPerGrid * grid + 2];
    const std::size_t columns = mosaic.width / side;
    const std::size_t cells = columns * (mosaic.height / side);
    if (classes.size() != cells || objects.size() != cells || boxes.size() != 4 * cells)
      throw std::runtime_error("the face network's outputs do not follow the size of its input");
    const auto length = [&](double logarithm) {
      return std::exp(std::clamp(logarithm, -2.0, 8.0)) * side;
    };
    for (std::size_t cell = 0; cell < cells; ++cell) {
      const double squaredScore = classes[cell] * objects[cell];
      if (!(squaredScore >= lowestScore * lowestScore)) continue;
      const std::span box = boxes.subspan(4 * cell, 4);
      const std::size_t row = cell / columns;
      detections.push_back({Rect::around((cell % columns + box[0]) * side, (row + box[1]) * side,
                                         length(box[2]), length(box[3])),
                            std::sqrt(squaredScore)});
    }
  }
  return detections;
}

Placement sizeOf(const Window& window, int number) {
  const auto pixels = [&](double length) {
    return std::max(static_cast<int>(std::lround(length * window.scale)), 1);
  };
  Placement placement = {number, pixels(window.area.width), pixels(window.area.height)};
  if (window.orientation.transposes) std::swap(placement.width, placement.height);
  return placement;
}

/// Returns the detections whose centres lie in the placement, in the frame's coordinates.
Detections detectionsIn(const Window& window, const Placement& placement, const Detections& all) {
  Detections own;
  for (const Detection& detection : all) {
    const Rect normalised = detection.moved(-placement.x, -placement.y)
                                .scaled(1.0 / placement.width, 1.0 / placement.height);
    if (!Rect{0, 0, 1, 1}.contains(normalised.centreX(), normalised.centreY())) continue;
    own.push_back({window.orientation.stored(normalised, 1, 1)
                       .scaled(window.area.width, window.area.height)
                       .moved(window.area.x, window.area.y),
                   detection.score, window.scale, window.orientation});
  }
  return distinct(std::move(own));
}

}  // namespace

Outputs Detector::run(const View& view, std::span<const Window> windows, const Mosaic& mosaic) {
  input_.assign(std::size_t{3} * mosaic.width * mosaic.height, 0);
  const Tensor tensor = Tensor::planarBgr(input_.data(), mosaic.width, mosaic.height);
  for (const Placement& placement : mosaic.placements) {
    const Window& window = windows[placement.window];
    sample(view.frame, inStoredPixels(window.area, view), window.orientation,
           tensor.part(placement.x, placement.y, placement.width, placement.height));
  }
  pixels_ += std::int64_t{mosaic.width} * mosaic.height;
  return network_.run(input_, {1, 3, mosaic.height, mosaic.width});
}

std::vector<Detections> Detector::detect(const View& view, std::span<const Window> windows,
                                         double lowestScore) {
  std::vector<Placement> sizes;
  sizes.reserve(windows.size());
  for (const Window& window : windows) sizes.push_back(sizeOf(window, std::ssize(sizes)));
  std::vector<Detections> found(windows.size());
  for (const Mosaic& mosaic : pack(std::move(sizes), kCellSides.back())) {
    const Detections all = decode(run(view, windows, mosaic), mosaic, lowestScore);
    for (const Placement& placement : mosaic.placements)
      found[placement.window] = detectionsIn(windows[placement.window], placement, all);
  }
  return found;
}

Detections distinct(Detections detections) {
  std::stable_sort(detections.begin(), detections.end(),
                   [](const Detection& a, const Detection& b) { return a.score > b.score; });
  // Each kept box is listed under the 64-pixel columns that it touches, so that a huge crowd does
  // not take quadratic time.
  const auto columnOf = [](double x) { return static_cast<int>(std::clamp(x / 64, 0.0, 1023.0)); };
  std::map<int, std::vector<Rect>> columns;
  Detections kept;
  for (const Detection& detection : detections) {
    const auto isSame = [&](const Rect& better) {
      return better.touches(detection) && showOneFace(better, detection);
    };
    const Range touched = {columnOf(detection.x), columnOf(detection.right()) + 1};
    bool isNew = true;
    for (int x = touched.begin; x < touched.end && isNew; ++x)
      isNew = std::none_of(columns[x].begin(), columns[x].end(), isSame);
    if (!isNew) continue;
    kept.push_back(detection);
    for (int x = touched.begin; x < touched.end; ++x) columns[x].push_back(detection);
  }
  return kept;
}

}  // namespace xbin::vision
