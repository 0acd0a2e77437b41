// Covers each sigma level with tiles, by halving rectangles of the map's cells while that saves
// work.
#include "route/tiles.hpp"

namespace xbin {
namespace {

// A tile's cost is counted in pixels of a plain blur. The running time hardly changes if these
// constants are halved or doubled.
constexpr double kCostOfTile = 4000;
constexpr double kCostOfRow = 48;
constexpr double kCostOfWeights = 2.5;

/// A subset of a map's cells. A summed-area table counts its members in any rectangle in constant
/// time.
class CellSet {
 public:
  template <class Includes>
  CellSet(const SigmaMap& map, const Includes& includes)
      : pitch_(map.grid.columns.end + 1), sums_(pitch_ * (map.grid.rows.end + 1)) {
    for (int y = 0; y < map.grid.rows.end; ++y) {
      int* above = &sums_[y * pitch_ + 1];
      for (int x = 0, end = map.grid.columns.end, inRow = 0; x < end; ++x) {
        inRow += includes(x, y) ? 1 : 0;
        above[pitch_ + x] = above[x] + inRow;
      }
    }
  }

  int countIn(const Area& cells) const {
    const auto leftOf = [&](int x) {
      return sums_[cells.rows.end * pitch_ + x] - sums_[cells.rows.begin * pitch_ + x];
    };
    return leftOf(cells.columns.end) - leftOf(cells.columns.begin);
  }

  /// Returns the bounds of the members within `cells`, which must contain at least one.
  Area boundsIn(Area cells) const {
    auto& [columns, rows] = cells;
    while (countIn({columns, {rows.begin, rows.begin + 1}}) == 0) ++rows.begin;
    while (countIn({columns, {rows.end - 1, rows.end}}) == 0) --rows.end;
    while (countIn({{columns.begin, columns.begin + 1}, rows}) == 0) ++columns.begin;
    while (countIn({{columns.end - 1, columns.end}, rows}) == 0) --columns.end;
    return cells;
  }

 private:
  std::size_t pitch_;
  std::vector<int> sums_;
};

/// Covers with tiles the cells in which one sigma level is visible.
struct Tiler {
  const SigmaMap& map;
  const SigmaLevel& sigmaLevel;
  const CellSet& shown;
  const CellSet& notFull;  ///< These cells have a pixel that does not count in full.
  int radius;              ///< This is the radius of the sigma level's blur.
  Border border;

  /// Adds one tile for these cells, or the tiles of their two halves if that is cheaper. Returns
  /// the cost.
  double add(Area cells, Tiles& tiles) const {  // NOLINT(misc-no-recursion)
    const int count = shown.countIn(cells);
    if (count == 0) return 0;
    cells = shown.boundsIn(cells);
    const Area area = map.pixelsOf(cells);
    const Tile whole = {sigmaLevel, area, readsPartialWeights(area)};
    const double cost = costOf(area) * (whole.isWeighted ? kCostOfWeights : 1);
    const double leastCostOfTwo =
        1.0 * count * SigmaMap::kCellWidth * SigmaMap::kCellHeight + 2 * costOf({});
    const bool cutsColumns = cells.columns.size() > 1 && area.columns.size() > 2 * area.rows.size();
    Range Area::*axis = cutsColumns || cells.rows.size() == 1 ? &Area::columns : &Area::rows;
    if (cost > leastCostOfTwo && (cells.*axis).size() > 1) {
      const std::size_t before = tiles.size();
      Area first = cells;
      (first.*axis).end = (cells.*axis).begin += (cells.*axis).size() / 2;
      const double ofFirst = add(first, tiles);
      const double ofBoth = ofFirst + add(cells, tiles);
      if (ofBoth < cost) return ofBoth;
      tiles.resize(before);
    }
    tiles.push_back(whole);
    return cost;
  }

  /// A pixel of the margin costs about half as much as one inside, so the radius counts once for
  /// both sides.
  double costOf(const Area& area) const {
    return kCostOfTile + (area.columns.size() + kCostOfRow + radius) * (area.rows.size() + radius);
  }

  bool readsPartialWeights(const Area& area) const {
    const Area read = area.grown(radius);
    return notFull.countIn(SigmaMap::cellsOf(
               {BorderedAxis{map.area.columns.end, border}.withinRadius(read.columns),
                BorderedAxis{map.area.rows.end, border}.withinRadius(read.rows)})) > 0;
  }
};

int radiusOf(AxisCache& cache, const Source& source) {
  const Area& whole = source.plane.area;
  const Blur blur = wholeBlurOf(cache, source);
  const int all = std::max(whole.columns.end, whole.rows.end);
  // Any part of a recursive or rotated blur costs as much as the whole image.
  if (blur.isRecursive() || blur.isRotated()) return all;
  return std::min(std::max(blur.x->radius, blur.radius()), all);
}

}  // namespace

Source scaledTo(double sigma, Source source) {
  Params& params = source.params;
  const double longer = std::max(params.sigmaX, params.sigmaY);
  params.sigmaX = params.sigmaX / longer * sigma;
  params.sigmaY = params.sigmaY / longer * sigma;
  return source;
}

Area roundedWeightsAreaOf(const Source& source, std::span<const Tiles> tilesBySigmaLevel) {
  Area read;
  for (const Tiles& tiles : tilesBySigmaLevel) {
    const int radius = influenceRadiusOf(scaledTo(tiles[0].sigmaLevel.sigma, source).params);
    for (const Tile& tile : tiles) {
      if (tile.isWeighted) read = read.joined(tile.area.grown(radius));
    }
  }
  if (read.empty() || source.plane.format.depth != Depth::U8) return {};
  const Params& params = source.params;
  const bool readsNearby =
      params.border != Border::Wrap && params.method != Method::Recursive && !source.isRotated();
  return readsNearby ? read.clipped(source.plane.area) : source.plane.area;
}

std::vector<Tiles> tilesOf(AxisCache& cache, const Source& source, const SigmaMap& map,
                           double largestSigma) {
  const QuantisedSigma heaviest = quantiseSigma(static_cast<float>(std::min(largestSigma, 1.0)));
  const CellSet notFull(map, [&](int x, int y) { return map.cell(x, y).lowest < heaviest; });
  const CellSet none(map, [](int, int) { return false; });
  std::vector<Tiles> bySigmaLevel;
  for (const SigmaLevel& sigmaLevel : sigmaLevelsUpTo(largestSigma)) {
    const CellSet shown(
        map, [map, ramp = sigmaLevel.ramp](int x, int y) { return map.shows(ramp, x, y); });
    if (shown.countIn(map.grid) == 0) continue;
    const bool blurs = sigmaLevel.sigma > 0;
    const int radius = blurs ? radiusOf(cache, scaledTo(sigmaLevel.sigma, source)) : 0;
    const Tiler tiler = {map,    sigmaLevel,          shown, blurs ? notFull : none,
                         radius, source.params.border};
    tiler.add(map.grid, bySigmaLevel.emplace_back());
  }
  return bySigmaLevel;
}

}  // namespace xbin
