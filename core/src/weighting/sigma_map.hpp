// A map of sigmas, read once into the form that a variable blur is planned and mixed by.
#pragma once

#include "common/quantised_sigma.hpp"
#include "streams/sink.hpp"
#include "weighting/weights.hpp"

namespace xbin {

struct SigmaMap {
  /// The map is summed up in cells of this many pixels.
  static constexpr int kCellWidth = 32;
  static constexpr int kCellHeight = 8;

  /// Only makes room. A MapReader fills it.
  SigmaMap(Arena& arena, const Area& pixels);

  QuantisedSigma* quantisedSigmasAt(int x, int y) const { return quantisedSigmas + y * pitch + x; }
  QuantisedSigmaRange& cell(int x, int y) const {
    return cells[std::ptrdiff_t{y} * grid.columns.end + x];
  }

  /// The cells that some pixels touch, and the reverse.
  static Area cellsOf(const Area& pixels) {
    return {coarsened(pixels.columns, kCellWidth), coarsened(pixels.rows, kCellHeight)};
  }
  Area pixelsOf(const Area& some) const {
    return Area{{some.columns.begin * kCellWidth, some.columns.end * kCellWidth},
                {some.rows.begin * kCellHeight, some.rows.end * kCellHeight}}
        .clipped(area);
  }

  /// Whether a rung shows in any pixel of a cell.
  bool shows(const BlendRamp& ramp, int x, int y) const {
    const auto [lowest, highest] = cell(x, y);
    if (highest <= ramp.from || lowest >= ramp.hiddenFrom) return false;
    // Along an outline, a cell has two kinds of pixel, and none of the grades between them.
    return ramp.showsAt(lowest) || ramp.showsAt(highest) || anyPixelShows(ramp, x, y);
  }
  bool anyPixelShows(const BlendRamp& ramp, int x, int y) const;

  /// Throws std::invalid_argument, which names the first pixel of `sigmas` that is out of range.
  double largestSigma(Arena& arena, const Weights& sigmas) const;

  Area area;
  Area grid;  ///< All the cells.
  std::ptrdiff_t pitch;
  QuantisedSigma* quantisedSigmas;
  QuantisedSigmaRange* cells;
  /// For each row of cells, the bits of its largest sigma. Negative ones and NaNs compare highest.
  std::uint32_t* largestBits;
};

/// Fills in the rows of cells that begin within some rows.
class MapReader final : public Writer {
 public:
  MapReader(Arena& arena, const Weights& sigmas, const SigmaMap& map, Range rows);

  void write(Range block) override;

 private:
  const SigmaMap& map_;
  WeightRows<float> sigmas_;
  float* row_;
};

/// Fills a scratch plane of bytes with the share that a rung has in each pixel.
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
