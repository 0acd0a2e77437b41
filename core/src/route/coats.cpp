#include "route/coats.hpp"

namespace xbin {
namespace {

// A coat's cost is counted in pixels of a plain blur. The time hardly changes if these are halved
// or doubled.
constexpr double kCostOfCoat = 4000;
constexpr double kCostOfRow = 48;
constexpr double kCostOfWeights = 2.5;

/// Some of a map's cells, counted in any rectangle at once by a table of running sums.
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

  /// The bounds of those in a rectangle that has any.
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

/// Covers the cells in which one rung shows.
struct Cover {
  const SigmaMap& map;
  const Rung& rung;
  const CellSet& shown;
  const CellSet& lacking;  ///< The cells with a pixel that does not count in full.
  int reach;               ///< Of the rung's blur.
  Border border;

  /// Adds one coat for some cells, or those of their two halves if that is cheaper. Returns the
  /// cost.
  double add(Area cells, Coats& coats) const {  // NOLINT(misc-no-recursion)
    const int count = shown.countIn(cells);
    if (count == 0) return 0;
    cells = shown.boundsIn(cells);
    const Area area = map.pixelsOf(cells);
    const Coat whole = {rung, area, reachesLacking(area)};
    const double cost = costOf(area) * (whole.isWeighted ? kCostOfWeights : 1);
    const double leastCostOfTwo =
        1.0 * count * SigmaMap::kCellWidth * SigmaMap::kCellHeight + 2 * costOf({});
    const bool cutsColumns = cells.columns.size() > 1 && area.columns.size() > 2 * area.rows.size();
    Range Area::*axis = cutsColumns || cells.rows.size() == 1 ? &Area::columns : &Area::rows;
    if (cost > leastCostOfTwo && (cells.*axis).size() > 1) {
      const std::size_t before = coats.size();
      Area first = cells;
      (first.*axis).end = (cells.*axis).begin += (cells.*axis).size() / 2;
      const double ofFirst = add(first, coats);
      const double ofBoth = ofFirst + add(cells, coats);
      if (ofBoth < cost) return ofBoth;
      coats.resize(before);
    }
    coats.push_back(whole);
    return cost;
  }

  /// The margin on each side costs about half as much as the inside, so the reach counts once.
  double costOf(const Area& area) const {
    return kCostOfCoat + (area.columns.size() + kCostOfRow + reach) * (area.rows.size() + reach);
  }

  bool reachesLacking(const Area& area) const {
    const Area read = area.grown(reach);
    return lacking.countIn(
               SigmaMap::cellsOf({Extent{map.area.columns.end, border}.reached(read.columns),
                                  Extent{map.area.rows.end, border}.reached(read.rows)})) > 0;
  }
};

int reachOf(AxisCache& cache, const Source& source) {
  const Area& whole = source.plane.area;
  const Blur blur = wholeBlurOf(cache, source);
  const int all = std::max(whole.columns.end, whole.rows.end);
  // Any part of these costs as much as the whole.
  if (blur.isRecursive() || blur.isTurned()) return all;
  return std::min(std::max(blur.x->reach, blur.reach()), all);
}

}  // namespace

Source scaledTo(double sigma, Source source) {
  Params& params = source.params;
  const double longer = std::max(params.sigmaX, params.sigmaY);
  params.sigmaX = params.sigmaX / longer * sigma;
  params.sigmaY = params.sigmaY / longer * sigma;
  return source;
}

std::vector<Coats> coatsOf(AxisCache& cache, const Source& source, const SigmaMap& map,
                           double largestSigma) {
  const Grade heaviest = gradeOf(static_cast<float>(std::min(largestSigma, 1.0)));
  const CellSet lacking(map, [&](int x, int y) { return map.cell(x, y).lowest < heaviest; });
  const CellSet none(map, [](int, int) { return false; });
  std::vector<Coats> byRung;
  for (const Rung& rung : ladderUpTo(largestSigma)) {
    const CellSet shown(map,
                        [map, rise = rung.rise](int x, int y) { return map.shows(rise, x, y); });
    if (shown.countIn(map.grid) == 0) continue;
    const bool blurs = rung.sigma > 0;
    const int reach = blurs ? reachOf(cache, scaledTo(rung.sigma, source)) : 0;
    const Cover cover = {map, rung, shown, blurs ? lacking : none, reach, source.params.border};
    cover.add(map.grid, byRung.emplace_back());
  }
  return byRung;
}

}  // namespace xbin
