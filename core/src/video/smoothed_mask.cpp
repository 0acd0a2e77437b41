// Averages masks exponentially, at a rate that depends on the motion around each pixel.
#include "video/smoothed_mask.hpp"

namespace xbin::video {
namespace {

/// If the mask is black or white and the average is this near, the average jumps there. Otherwise a
/// faint ghost of each outline would linger for seconds. That would let text show through, and make
/// the masked blur slow.
constexpr Fixed kFaintest = 16 * kLevel<Fixed>;

/// Computes average += (goal - average) * fraction / kFixedOne, and rounds the result into `bytes`.
/// Returns whether any average differed from its goal.
bool approach(const Fixed* __restrict goals, const std::uint16_t* __restrict fractions, int count,
              Fixed* __restrict averages, std::uint8_t* __restrict bytes) {
  Fixed moved = 0;
  for (int x = 0; x < count; ++x) {
    const Fixed way = static_cast<Fixed>(goals[x] - averages[x]);
    const auto length = static_cast<std::uint16_t>(2 * std::max<Fixed>(way, -way));
    auto left = static_cast<Fixed>(
        (std::uint32_t{length} * static_cast<std::uint16_t>(kFixedOne - fractions[x])) >> 16);
    if (((goals[x] == 0) | (goals[x] == kFullWeight<Fixed>)) & (left < kFaintest)) left = 0;
    averages[x] = static_cast<Fixed>(goals[x] - (way < 0 ? -left : left));
    bytes[x] = static_cast<std::uint16_t>(averages[x] + kLevel<Fixed> / 2) >> kFixedBits;
    moved |= way;
  }
  return moved != 0;
}

}  // namespace

bool SmoothedMask::add(const Frame& mask, const MaskInterpretation& interpretation,
                       const Frame& frame, double fraction, bool isNew) {
  const int width = mask.width;
  if (width != frame_.width || mask.height != frame_.height) {
    frame_ = {};
    average_.assign(std::size_t{1} * width * mask.height, 0);
    bytes_.assign(average_.size(), 0);
    frame_ = {.width = width,
              .height = mask.height,
              .planeCount = 1,
              .planes = {FramePlane{bytes_.data(), width}}};
    fraction = 1;
  }
  motion_.onFrame(frame);
  const std::vector<std::uint8_t>& motion = motion_.map(1.0 / width, 1.0 / mask.height);
  // If masks are rarer than frames, a new one must follow all motion since the one before it.
  if (isNew) motion_.clear();

  arena_.reset();
  const Picture image(mask, 0);
  MaskWeightRows levels(arena_, image, interpretation);
  int* cells = arena_.array<int>(width);
  for (int x = 0; x < width; ++x) cells[x] = motion_.columnAt((x + 0.5) / width);
  std::array<std::uint16_t, 256> fractionAt = {};
  for (int moved = 0; moved < 256; ++moved)
    fractionAt[moved] = std::lround(kFixedOne * (fraction + (1 - fraction) * moved / 255));
  auto* fractions = arena_.array<std::uint16_t>(width);

  bool changed = fraction == 1;
  for (int y = 0, row = -1; y < mask.height; ++y) {
    if (const int own = motion_.rowAt((y + 0.5) / mask.height); std::exchange(row, own) != own) {
      const std::uint8_t* moved = &motion[row * motion_.columns()];
      for (int x = 0; x < width; ++x) fractions[x] = fractionAt[moved[cells[x]]];
    }
    const std::size_t first = std::size_t{1} * y * width;
    changed |= approach(levels.row(y), fractions, width, &average_[first], &bytes_[first]);
  }
  return changed;
}

}  // namespace xbin::video
