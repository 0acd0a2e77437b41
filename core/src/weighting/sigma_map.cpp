// Implements the reading, checking and quantising of a map of sigmas.
#include "weighting/sigma_map.hpp"

#include "checks.hpp"

namespace xbin {
namespace {

/// A sigma is a map's value times a scale, and each of those may have been rounded upwards.
constexpr float kLargestValidSigma = kMaxSigma * (1 + 1e-6);

bool isValid(float sigma) { return sigma >= 0 && sigma <= kLargestValidSigma; }

}  // namespace

SigmaMap::SigmaMap(Arena& arena, const Area& pixels)
    : area(pixels),
      grid(cellsOf(pixels)),
      pitch(static_cast<std::ptrdiff_t>(Arena::pitch<QuantisedSigma>(pixels.columns.end))),
      quantisedSigmas(arena.array<QuantisedSigma>(std::int64_t{pitch} * pixels.rows.end)),
      cells(arena.array<QuantisedSigmaRange>(std::int64_t{grid.columns.end} * grid.rows.end)),
      largestBits(arena.array<std::uint32_t>(grid.rows.end)) {}

bool SigmaMap::anyPixelShows(const BlendRamp& ramp, int x, int y) const {
  const Range rows = pixelsOf({{x, x + 1}, {y, y + 1}}).rows;
  const auto shownRange = static_cast<std::uint16_t>(ramp.hiddenFrom - ramp.from - 1);
  for (int line = rows.begin; line < rows.end; ++line) {
    const QuantisedSigma* first = quantisedSigmasAt(x * kCellWidth, line);
    // This is showsAt(), in a form that compilers vectorise.
    std::int16_t count = 0;
    for (int i = 0; i < kCellWidth; ++i)
      count += static_cast<std::uint16_t>(first[i] - ramp.from - 1) < shownRange ? 1 : 0;
    if (count > 0) return true;
  }
  return false;
}

double SigmaMap::largestSigma(Arena& arena, const Weights& sigmas) const {
  const auto largest =
      std::bit_cast<float>(*std::max_element(largestBits, largestBits + grid.rows.end));
  if (isValid(largest)) return std::min<double>(largest, kMaxSigma);
  WeightRows<float> rows(arena, sigmas, {}, area.columns, 0);
  float* row = arena.row<float>(rows.length());
  for (int y = 0;; ++y) {
    rows.read({y, y + 1}, &row);
    const float* bad = std::find_if_not(row, row + rows.length(), isValid);
    if (bad == row + rows.length()) continue;
    reject("sigmas times scale is ", *bad, " at x = ", bad - row, ", y = ", y,
           ", but must be 0 to ", kMaxSigma);
  }
}

MapReader::MapReader(Arena& arena, const Weights& sigmas, const SigmaMap& map, Range rows)
    : Writer(rows),
      map_(map),
      sigmas_(arena, sigmas, {}, map.area.columns, 0),
      row_(arena.row<float>(padded<QuantisedSigma>(sigmas_.length()))) {}

void MapReader::write(Range block) {
  constexpr int kWidth = SigmaMap::kCellWidth;
  constexpr int kHeight = SigmaMap::kCellHeight;
  static_assert(kWidth == kVectorLanes<QuantisedSigma>);
  const FixedWeightKernels& kernels = weightKernels<Fixed>();
  const std::size_t width = sigmas_.length();
  for (int y = ceilDiv(block.begin, kHeight); y < ceilDiv(block.end, kHeight); ++y) {
    const Range rows = map_.pixelsOf({map_.grid.columns, {y, y + 1}}).rows;
    std::uint32_t largest = 0;
    for (int line = rows.begin; line < rows.end; ++line) {
      sigmas_.read({line, line + 1}, &row_);
      // The last pixel is repeated to fill the last cell.
      std::fill(row_ + width, row_ + padded<QuantisedSigma>(width), row_[width - 1]);
      largest = std::max(largest, kernels.quantiseSigmas(row_, map_.quantisedSigmasAt(0, line),
                                                         padded<QuantisedSigma>(width)));
    }
    map_.largestBits[y] = largest;
    for (int x = 0; x < map_.grid.columns.end; ++x)
      map_.cell(x, y) = kernels.quantisedSigmaRange(map_.quantisedSigmasAt(x * kWidth, rows.begin),
                                                    map_.pitch, rows.size());
  }
}

}  // namespace xbin
