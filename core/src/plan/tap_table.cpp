// Implements the rounding of taps to Fixed, float and double.
#include "plan/tap_table.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace xbin {

std::vector<Fixed> asFixedTaps(std::span<const double> taps) {
  std::vector<Fixed> fixed;
  double sum = 0;
  long roundedSum = 0;
  for (const double tap : taps) {
    sum += tap;
    const long rounded = std::lround(sum * kFixedOne) - roundedSum;
    roundedSum += rounded;
    fixed.push_back(static_cast<Fixed>(std::min<long>(rounded, kFixedOne - 1)));
  }
  return fixed;
}

template <class T>
void TapTable::push(T tap) {
  std::get<std::vector<Tap<T>>>(rounded_).emplace_back().copies.fill(tap);
}

template <class Real>
void TapTable::appendReal(std::span<const double> taps, Real scale) {
  std::vector<Real> rounded(taps.begin(), taps.end());
  Real& largest = *std::max_element(rounded.begin(), rounded.end());
  // The largest tap absorbs the rounding error. The taps are summed in the same order as in the
  // kernels, so that an image of ones stays exactly one.
  for (int pass = 0; pass < 2; ++pass) {
    largest += 1 - std::accumulate(rounded.begin(), rounded.end(), Real{0});
  }
  for (const Real tap : rounded) push(tap * scale);
}

void TapTable::append(std::span<const double> taps, bool forPairs) {
  appendReal<float>(taps, forPairs ? 0.5F : 1);
  appendReal<double>(taps, forPairs ? 0.5 : 1);
  for (const Fixed tap : asFixedTaps(taps)) push(tap);
  if (forPairs) sumWhite();
}

void TapTable::breakTies() {
  auto& taps = std::get<std::vector<Tap<Fixed>>>(rounded_);
  int balance = 0;
  int added = 0;
  for (Tap<Fixed>& tap : std::span(taps).first(taps.size() - 1)) {
    // Every product with this tap is a multiple of `unit`, so one in kFixedOne / unit is a tie.
    const int unit = std::gcd(tap.copies[0] * kLevel<Fixed> / 2, kFixedOne);
    if (unit == kFixedOne || unit < kFixedOne / 32) continue;
    const int nudge = balance > 0 ? -1 : 1;
    balance += nudge * unit;
    added += nudge;
    tap.copies.fill(static_cast<Fixed>(tap.copies[0] + nudge));
  }
  taps.back().copies.fill(static_cast<Fixed>(taps.back().copies[0] - added));
  sumWhite();
}

void TapTable::sumWhite() {
  int sum = 0;
  for (const Tap<Fixed>& tap : std::get<std::vector<Tap<Fixed>>>(rounded_))
    sum += (kFullWeight<Fixed> * tap.copies[0] + kFixedOne / 2) / kFixedOne;
  ofWhite_ = static_cast<Fixed>(sum);
}

}  // namespace xbin
