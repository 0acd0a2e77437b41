// Implements the choice of subareas and routes for pixelation.
#include "route/pixelate.hpp"

#include "weighting/weight_bounds.hpp"

namespace xbin {
namespace {

bool hasBytesFor(const Area& area, const Weights& mask) {
  return mask.plane.format.depth == Depth::U8 && mask.factors == std::array{1, 1} &&
         area.clipped(mask.plane.area) == area;
}

}  // namespace

std::vector<Subarea> pixelateSubareasOf(Arena& arena, const Source& source,
                                        std::array<int, 2> sides) {
  const Area& whole = source.plane.area;
  const auto onGrid = [&](const Area& area) {
    const auto roundedOut = [](Range range, int side) {
      return Range{floorDiv(range.begin, side) * side, ceilDiv(range.end, side) * side};
    };
    if (area.empty()) return Area{};
    return Area{roundedOut(area.columns, sides[0]), roundedOut(area.rows, sides[1])}.clipped(whole);
  };
  const WeightBounds found =
      source.mask ? weightBoundsOf(arena, *source.mask, whole) : WeightBounds{whole, {}};
  const Area selected = onGrid(found.selected);
  const Area weighted = onGrid(found.notFull).clipped(selected);
  std::vector<Subarea> subareas = subareasAround(weighted, selected, whole);
  if (!weighted.empty()) subareas.push_back({Subarea::Kind::Weighted, weighted});
  return subareas;
}

PixelateRoute pixelateRouteOf(const Source& source, const Plane& destination, bool keepsChannels) {
  const Depth depth = source.plane.format.depth;
  PixelateRoute route = {
      .meanPrecision = std::max(quickestPrecisionFor(depth), Precision::Float),
      .isWeighted = source.mask || source.hasAlpha(),
      .sumsBytes = depth == Depth::U8 && !source.mask,
      .sumsMaskBytes = source.mask && hasBytesFor(destination.area, *source.mask),
      .keepsChannels = keepsChannels,
      .blends = source.mask.has_value(),
      .paintPrecision = quickestPrecisionFor(depth)};
  if (route.blends) {
    route.output = outputModeOfBlend(route.paintPrecision, destination, destination.area.columns);
  } else if (keepsChannels) {
    route.output = OutputMode::Rows;
  }
  return route;
}

}  // namespace xbin
