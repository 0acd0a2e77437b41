// Decimation of an image's bytes by running sums, which read each row once and only add.
#if defined(XBINOMIAL_RUNNING_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_RUNNING_INL_H_
#undef XBINOMIAL_RUNNING_INL_H_
#else
#define XBINOMIAL_RUNNING_INL_H_
#endif

#include <hwy/highway.h>

#include "kernels/halves-inl.h"
#include "kernels/step_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// From the last row up. Each sum ends a row earlier than the one that it adds up.
template <int kDegree>
HWY_INLINE void sumRows(const std::uint8_t* const* in, int count, std::size_t x,
                        Registers<Halves, kDegree>& sums) {
  const auto addRow = [&](int y, int open, bool isFirst) XBINOMIAL_LAMBDA {
    prefetchAhead<1>(in[y] + x);
    Halves terms;
    loadMiddle<0>(Neighbours<Fixed, 0, 0>(in[y] + x, 0), terms);
    unrolled<kDegree>([&](int m) XBINOMIAL_LAMBDA {
      if (m >= open) return;
      unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
        if (kDegree == 3 && m == 2) terms[i] = hn::ShiftRight<RunningTaps::kDroppedBits>(terms[i]);
        terms[i] = sums[m][i] = isFirst ? terms[i] : hn::Add(sums[m][i], terms[i]);
      });
    });
  };
  addRow(count - 1, kDegree, true);
  for (int y = count - 2; y >= kDegree - 1; --y) addRow(y, kDegree, false);
  unrolled<kDegree - 1>([&](int i)
                            XBINOMIAL_LAMBDA { addRow(kDegree - 2 - i, kDegree - 1 - i, false); });
}

template <int kDegree>
HWY_NOINLINE void decimateRunningOf(const RunningTaps taps,
                                    const RowBatch<std::uint8_t, Fixed> rows, Fixed* state) {
  constexpr std::size_t kBytes = 2 * kLanes<Fixed>;
  constexpr int kLast = kDegree - 1;
  const auto all = [](std::uint16_t value) XBINOMIAL_LAMBDA {
    return hn::Set(Tag<Fixed>(), static_cast<Fixed>(value));
  };
  for (std::size_t next = 0; next < rows.length; next += kBytes, state += kLast * kBytes) {
    const std::size_t x = std::min(next, rows.length - kBytes);
    Registers<Vec<Fixed>, 2 * kLast> before;
    unrolled<2 * kLast>([&](int i)
                            XBINOMIAL_LAMBDA { before[i] = load(state + i * kLanes<Fixed>); });
    for (int y = 0; y < rows.count; ++y) {
      Registers<Halves, kDegree> sums;
      sumRows(rows.in + y * taps.factor, taps.factor, x, sums);
      Halves result;
      unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
        unrolled<kDegree>(
            [&](int m) XBINOMIAL_LAMBDA { sums[m][i] = hn::Mul(sums[m][i], all(taps.scales[m])); });
        Vec<Fixed> value = shareOf(sums[kLast][i], all(taps.shares[kLast][kLast]));
        unrolled<kLast>([&](int taken) XBINOMIAL_LAMBDA {
          const int d = kLast - 1 - taken;
          const Vec<Fixed> difference = hn::Sub(before[2 * d + i], value);
          before[2 * d + i] = value;
          value = difference;
          unrolled<kLast>([&](int m) XBINOMIAL_LAMBDA {
            if (m <= d) value = hn::Add(value, shareOf(sums[m][i], all(taps.shares[d][m])));
          });
        });
        // Rounding may leave black a little below zero.
        result[i] = hn::Max(value, splat<Fixed>(0));
      });
      storeHalves(result, rows.out[y] + x);
    }
    unrolled<2 * kLast>([&](int i)
                            XBINOMIAL_LAMBDA { store(before[i], state + i * kLanes<Fixed>); });
  }
}

inline void decimateRunning(const RunningTaps& taps, const RowBatch<std::uint8_t, Fixed>& rows,
                            Fixed* state) {
  taps.degree == 3 ? decimateRunningOf<3>(taps, rows, state)
                   : decimateRunningOf<4>(taps, rows, state);
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
