// Computes the weights of a feathered rectangle or ellipse, and draws several of them at once.
#include "video/region_mask.hpp"

#include <utility>

#include "kernels/shapes/shape_kernels.hpp"

namespace xbin::video {
namespace {

double halfWidthOfEllipse(double squareX, double squareY, double y) {
  return std::sqrt(squareX * std::max(1 - y * y / squareY, 0.0));
}

/// Returns the columns inside the shape, on a row at the distance y above or below the centre.
Range insideAt(const FeatheredShape& shape, double y) {
  const auto [across, down] = shape.radii;
  const double half = y > down ? 0
                      : shape.kind == Shape::Rectangle
                          ? across
                          : halfWidthOfEllipse(across * across, down * down, y);
  return pixelsBetween(shape.centre[0] - half, shape.centre[0] + half);
}

/// Returns an upper bound on the feather's horizontal distance from the centre, on such a row.
double featherEndAt(const FeatheredShape& shape, double y) {
  const auto [across, down] = shape.radii;
  const double feather = shape.feather;
  if (shape.kind == Shape::Rectangle) return across + feather;
  // For any positive ratio, an ellipse with the squared radii below contains every point that lies
  // within `feather` of the shape.
  const double ratio = std::sqrt(across * down) / feather;
  const auto square = [&](double radius) {
    return (1 + 1 / ratio) * radius * radius + (1 + ratio) * feather * feather;
  };
  return std::min(across + feather, halfWidthOfEllipse(square(across), square(down), y));
}

}  // namespace

RegionMask::RegionMask(const FeatheredShape& shape, const Area& frame) {
  const Area area = shape.bounds().clipped(frame);
  frameRows_ = area.rows;
  rows_.reserve(area.rows.size());
  std::vector<std::uint8_t> scratch(shape.feather > 0 ? area.columns.size() + kVectorBytes : 0);
  for (int row = area.rows.begin; row < area.rows.end; ++row) {
    const double y = row + 0.5 - shape.centre[1];
    const int twin = toIndex(shape.centre[1] - y - 0.5);
    rows_.push_back(Range{area.rows.begin, row}.contains(twin)
                        ? rows_[twin - area.rows.begin]
                        : addRow(shape, std::abs(y), area.columns, scratch.data()));
  }
}

RegionMask::Row RegionMask::addRow(const FeatheredShape& shape, double y, Range columns,
                                   std::uint8_t* scratch) {
  const Range inside = insideAt(shape, y).clipped(columns);
  if (shape.feather == 0) return {inside, inside};
  const double centre = shape.centre[0];
  const double end = featherEndAt(shape, y);
  const Range left = Range{toIndex(std::floor(centre - end)), inside.begin}.clipped(columns);
  const Range right = Range{inside.end, toIndex(std::ceil(centre + end))}.clipped(columns);

  // One row of weights serves both sides. If both are visible, the distances from the centre at
  // which they begin differ by at most a pixel.
  const double toLeft = centre - left.end + 0.5;
  const double toRight = right.begin + 0.5 - centre;
  const double first = left.empty() ? toRight : right.empty() ? toLeft : std::min(toLeft, toRight);
  fade({shape.kind == Shape::Ellipse, static_cast<float>(shape.radii[0]),
        static_cast<float>(shape.radii[1]), static_cast<float>(shape.feather),
        static_cast<float>(first), static_cast<float>(y), std::max(left.size(), right.size()) + 1},
       scratch);
  const std::span ofLeft(scratch + (toLeft > first ? 1 : 0), left.size());
  const std::span ofRight(scratch + (toRight > first ? 1 : 0), right.size());
  const Row row = {
      inside, {inside.begin - left.size(), inside.end + right.size()}, weights_.size()};
  weights_.insert(weights_.end(), ofLeft.rbegin(), ofLeft.rend());
  weights_.insert(weights_.end(), ofRight.begin(), ofRight.end());
  return row;
}

template <class Visit>
void RegionMask::forEachRow(const Picture& picture, const Canvas& canvas,
                            const Visit& visit) const {
  const Range rows = picture.rowsOf(frameRows_).clipped(canvas.plane.area.rows);
  const int rowSpacing = picture.rowSpacing();
  int at = picture.frameRowOf(rows.begin) - frameRows_.begin;
  for (int y = rows.begin; y < rows.end; ++y, at += rowSpacing) visit(y, rows_[at]);
}

void RegionMask::draw(std::span<const RegionMask* const> regionMasks, const Picture& picture,
                      const Canvas& canvas) {
  // In the trail of a moving box, most insides of a row join into one range, which hides most of
  // the feathers. So the insides are filled first, and the hidden feathers are skipped.
  const Area area = canvas.plane.area;
  std::vector<Range> runs(area.rows.size());
  for (const RegionMask* regionMask : regionMasks) {
    regionMask->forEachRow(picture, canvas, [&](int y, const Row& row) {
      Range& run = runs[y - area.rows.begin];
      if (row.inside.begin <= run.end && run.begin <= row.inside.end) {
        run = run.joined(row.inside);
      } else if (!row.inside.empty()) {
        canvas.fill(std::exchange(run, row.inside), y);
      }
    });
  }
  for (int y = area.rows.begin; y < area.rows.end; ++y) canvas.fill(runs[y - area.rows.begin], y);

  for (const RegionMask* regionMask : regionMasks) {
    regionMask->forEachRow(picture, canvas, [&](int y, const Row& row) {
      const Range run = runs[y - area.rows.begin];
      if (run.contains(row.touched)) return;
      const std::uint8_t* weights = regionMask->weights_.data() + row.weights;
      for (const Range side :
           {Range{row.touched.begin, row.inside.begin}, Range{row.inside.end, row.touched.end}}) {
        const Range shown = side.clipped(area.columns);
        if (!shown.empty() && !run.contains(shown))
          canvas.raise(shown, y, weights + (shown.begin - side.begin));
        weights += side.size();
      }
    });
  }
}

}  // namespace xbin::video
