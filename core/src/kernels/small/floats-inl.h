// Both passes of a small blur of floats, in registers. The vertical pass comes first, and the sums
// are those that the two step kernels would give:
//
//     v(x, y)   = the sum of vertical(j) * in(x, y + j)
//     out(x, y) = the sum of horizontal(i) * v(x + i * kChannels, y)
//
// Lanes are consecutive samples of a row. A window of v slides along several rows at once, and the
// horizontal neighbours are shuffled out of it.
#if defined(XBINOMIAL_FLOATS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_FLOATS_INL_H_
#undef XBINOMIAL_FLOATS_INL_H_
#else
#define XBINOMIAL_FLOATS_INL_H_
#endif

#include "kernels/lanes/widened_bytes-inl.h"
#include "kernels/small/small_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// Computes sums[row] = the sum of taps[kRadius - |d|] * at(row, d), for d from -kRadius to
/// kRadius.
template <int kRadius, int kRows, class Floats, class At>
HWY_INLINE void sumAround(const Floats& taps, const At& at, Registers<Vec<float>, kRows>& sums) {
  unrolled<kRadius + 1>([&](int i) XBINOMIAL_LAMBDA {
    const int distance = kRadius - i;
    const Vec<float> tap = hn::Set(Tag<float>(), taps[i]);
    unrolled<kRows>([&](int row) XBINOMIAL_LAMBDA {
      const Vec<float> under =
          distance == 0 ? at(row, 0) : hn::Add(at(row, -distance), at(row, distance));
      sums[row] =
          i == 0 ? weigh(under, tap) : addWeighed<kHasFusedMultiplyAdd>(sums[row], under, tap);
    });
  });
}

/// Returns how many vectors on each side of an output vector it depends on.
constexpr int vectorsBeside(int radius, int channels) {
  return (radius * channels + static_cast<int>(kLanes<float>) - 1) /
         static_cast<int>(kLanes<float>);
}

/// Tells whether blurFloats() is quicker than the step kernels. A window of more than two vectors
/// on each side does not fit the registers. And with one or two channels, a long kernel is as quick
/// in a horizontal step of its own.
constexpr bool gainsInRegisters(int radius, int channels) {
  return vectorsBeside(radius, channels) <= 2 &&
         (radius <= (kHasManyRegisters ? 4 : 2) || channels > 2);
}

/// NEON gets a copy of the taps, which stays in registers since no store can change it. On x86 that
/// is slower than reading them for each use.
template <int kRadius>
HWY_INLINE auto heldTaps(const float* taps) {
  if constexpr (XBINOMIAL_NEON64) {
    std::array<float, kRadius + 1> copy;
    unrolled<kRadius + 1>([&](int i) XBINOMIAL_LAMBDA { copy[i] = taps[i]; });
    return copy;
  } else {
    return taps;
  }
}

template <int kRadius, int kChannels>
void blurFloats(const float* tapsY, const float* tapsX, const SmallFloatBatch& batch) {
  constexpr int kWidth = kLanes<float>;
  constexpr int kSide = vectorsBeside(kRadius, kChannels);
  // Sliding the window costs NEON a move for each vector, unless several iterations are unrolled.
  constexpr int kIterations = XBINOMIAL_NEON64 ? kVectorLanes<float> / kWidth : 1;
  // AVX-512 has the registers for more rows. The unrolled iterations of a long kernel leave
  // registers for fewer.
  constexpr int kRows = kWidth == 16 && kSide == 1 ? 8 : kIterations > 1 && kRadius > 2 ? 2 : 4;
  static_assert(kSmallFloatRows % kRows == 0);
  constexpr int kPositionsPerVector = kWidth / kShuffleLanes;
  constexpr int kLastPosition = 2 * kSide * kPositionsPerVector;
  const std::ptrdiff_t length = batch.length;
  // With AVX-512, prefetching slows the shortest kernels on an image in the cache by a tenth. On
  // NEON it would cost instructions for a gain that has not been timed.
  constexpr bool kPrefetches = !XBINOMIAL_NEON64 && (kWidth < 16 || kRadius > 2);
  const std::ptrdiff_t ahead = kPrefetches ? batch.inAhead / kSmallFloatRows * kRows : 0;
  const auto vertical = heldTaps<kRadius>(tapsY);
  const auto horizontal = heldTaps<kRadius>(tapsX);

  for (int top = 0; top < kSmallFloatRows; top += kRows) {
    Registers<const float*, kRows + 2 * kRadius> in;
    Registers<float*, kRows> out;
    unrolled<kRows + 2 * kRadius>([&](int y) XBINOMIAL_LAMBDA { in[y] = batch.in[top + y]; });
    unrolled<kRows>([&](int y) XBINOMIAL_LAMBDA { out[y] = batch.out[top + y]; });
    // window[p][row] holds the vertical sums that begin p * kShuffleLanes samples into the window,
    // which itself begins kSide vectors before the output. On AVX2 these vectors overlap by half,
    // and each odd one is put together from its two neighbours.
    Registers<Registers<Vec<float>, kRows>, kLastPosition + 1> window;
    const auto sumVertically = [&](std::ptrdiff_t x, int position) XBINOMIAL_LAMBDA {
      Registers<Vec<float>, kRows + 2 * kRadius> column;
      unrolled<kRows + 2 * kRadius>([&](int y) XBINOMIAL_LAMBDA { column[y] = load(in[y] + x); });
      loadOnce();
      sumAround<kRadius>(
          vertical, [&](int row, int d) XBINOMIAL_LAMBDA { return column[kRadius + row + d]; },
          window[position]);
#if HWY_TARGET == HWY_AVX2
      if (position == 0) return;
      unrolled<kRows>([&](int row) XBINOMIAL_LAMBDA {
        window[position - 1][row] =
            hn::ConcatLowerUpper(Tag<float>(), window[position][row], window[position - 2][row]);
      });
#endif
    };
    const auto beside = [&](int row, int distance) XBINOMIAL_LAMBDA {
      const int lane = kSide * kWidth + distance * kChannels;
      return lanesFrom(window[lane / kShuffleLanes][row],
                       window[(lane + kShuffleLanes - 1) / kShuffleLanes][row],
                       lane % kShuffleLanes);
    };
    unrolled<2 * kSide>([&](int i) XBINOMIAL_LAMBDA {
      sumVertically((i - kSide) * kWidth, i * kPositionsPerVector);
    });
    for (std::ptrdiff_t first = 0; first < length; first += kIterations * kWidth) {
      HWY_UNROLL(4)
      for (int iteration = 0; iteration < kIterations; ++iteration) {
        const std::ptrdiff_t x = first + iteration * kWidth;
        sumVertically(x + kSide * kWidth, kLastPosition);
        Registers<Vec<float>, kRows> sums;
        sumAround<kRadius>(horizontal, beside, sums);
        unrolled<kRows>([&](int row) XBINOMIAL_LAMBDA {
          store(sums[row], out[row] + x);
          if (ahead != 0) prefetch(in[2 * kRadius + row] + x, ahead);
          unrolled<kLastPosition + 1 - kPositionsPerVector>([&](int i) XBINOMIAL_LAMBDA {
            window[i][row] = window[i + kPositionsPerVector][row];
          });
        });
      }
    }
  }
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
