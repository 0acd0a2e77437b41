// A map of sigmas, read once into the form in which a variable blur is planned and blended: a
// quantised sigma for each pixel, and their lowest and highest for each cell of pixels.
#pragma once

#include "common/quantised_sigma.hpp"
#include "streams/sink.hpp"
#include "weighting/weights.hpp"

namespace xbin {

struct SigmaMap {
  /// The map is summarised in cells of this many pixels.
  static constexpr int kCellWidth = 32;
  static constexpr int kCellHeight = 8;

  /// Only allocates the map. A MapReader fills it.
  SigmaMap(Arena& arena, const Area& pixels);

  QuantisedSigma* quantisedSigmasAt(int x, int y) const { return quantisedSigmas + y * pitch + x; }
  QuantisedSigmaRange& cell(int x, int y) const {
    return cells[std::ptrdiff_t{y} * grid.columns.end + x];
  }

  /// Returns the cells that some pixels touch. pixelsOf() is the reverse.
  static Area cellsOf(const Area& pixels) {
    return {coarsened(pixels.columns, kCellWidth), coarsened(pixels.rows, kCellHeight)};
  }
  Area pixelsOf(const Area& some) const {
    return Area{{some.columns.begin * kCellWidth, some.columns.end * kCellWidth},
                {some.rows.begin * kCellHeight, some.rows.end * kCellHeight}}
        .clipped(area);
  }

  /// Returns whether the sigma level with this ramp contributes to any pixel of the cell (x, y).
  bool shows(const BlendRamp& ramp, int x, int y) const {
    const auto [lowest, highest] = cell(x, y);
    if (highest <= ramp.from || lowest >= ramp.hiddenFrom) return false;
    // A cell on an outline may have only low and high sigmas, and none between them. So if the
    // level lies between the cell's extremes, the pixels themselves are checked.
    return ramp.showsAt(lowest) || ramp.showsAt(highest) || anyPixelShows(ramp, x, y);
  }
  bool anyPixelShows(const BlendRamp& ramp, int x, int y) const;

  /// Returns the largest sigma in the map. If any is out of range, it throws std::invalid_argument,
  /// whose message names the first such pixel of `sigmas`.
  double largestSigma(Arena& arena, const Weights& sigmas) const;

  Area area;
  Area grid;  ///< This area covers all the cells, and is measured in cells.
  std::ptrdiff_t pitch;
  QuantisedSigma* quantisedSigmas;
  QuantisedSigmaRange* cells;
  /// For each row of cells, this holds the largest bit pattern among its sigmas as floats. Negative
  /// sigmas and NaNs compare highest.
  std::uint32_t* largestBits;
};

/// Fills in the rows of cells whose first row of pixels lies within `rows`.
class MapReader final : public Writer {
 public:
  MapReader(Arena& arena, const Weights& sigmas, const SigmaMap& map, Range rows);

  void write(Range block) override;

 private:
  const SigmaMap& map_;
  WeightRows<float> sigmas_;
  float* row_;
};

/// Fills a scratch plane of bytes with the blend weight that one sigma level has in each pixel.
class BlendWeightWriter final : public Writer {
 public:
  BlendWeightWriter(const SigmaMap& map, const BlendRamp& ramp, const Plane& blendWeights,
                    Range rows)
      : Writer(rows), map_(map), ramp_(ramp), blendWeights_(blendWeights) {}

  void write(Range block) override {
    const Area area = {blendWeights_.area.columns, block};
    weightKernels<Fixed>().blendWeights(map_.quantisedSigmasAt(area.columns.begin, block.begin),
                                        map_.pitch, ramp_, blendWeights_.cropped(area));
  }

 private:
  const SigmaMap& map_;
  const BlendRamp& ramp_;
  const Plane& blendWeights_;
};

}  // namespace xbin
