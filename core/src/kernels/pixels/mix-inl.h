// The linear pixel kernels: weighted sums of rows, products of matrices, gains, deinterleaving and
// upsampling. pixel_kernels.hpp gives their formulas.
#if defined(XBINOMIAL_MIX_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_MIX_INL_H_
#undef XBINOMIAL_MIX_INL_H_
#else
#define XBINOMIAL_MIX_INL_H_
#endif

#include "kernels/lanes/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

template <class T>
void mix(const T* const* rows, const T* factors, int count, T offset, T* out, std::size_t length) {
  forEachGroup<T, 4>(padded<T>(length), [&](std::size_t x, auto vectors) XBINOMIAL_LAMBDA {
    Registers<Vec<T>, vectors> sums;
    unrolled<vectors>([&](int v) XBINOMIAL_LAMBDA { sums[v] = splat<T>(offset); });
    for (int i = 0; i < count; ++i) {
      const Vec<T> factor = splat<T>(factors[i]);
      unrolled<vectors>([&](int v) XBINOMIAL_LAMBDA {
        sums[v] = hn::Add(sums[v], weigh(load(rows[i] + x + v * kLanes<T>), factor));
      });
    }
    unrolled<vectors>([&](int v) XBINOMIAL_LAMBDA { store(sums[v], out + x + v * kLanes<T>); });
  });
}

/// Lanes run along the rows of `right` and `out`. Each vector of `right` serves four output rows.
inline void multiplyMatrices(const Fixed* const* left, const Fixed* const* right, int inner,
                             Fixed* const* out, int count, std::size_t length, bool lowers) {
  constexpr int kRows = 4;
  for (int first = 0; first < count; first += kRows) {
    std::array<const Fixed*, kRows> factors;
    std::array<Fixed*, kRows> results;
    unrolled<kRows>([&](int i) XBINOMIAL_LAMBDA {
      // If fewer than kRows rows remain, the last one is computed several times.
      factors[i] = left[first + i < count ? first + i : count - 1];
      results[i] = out[first + i < count ? first + i : count - 1];
    });
    forEachGroup<Fixed, 2>(
        padded<Fixed>(length), [&](std::size_t x, auto vectors) XBINOMIAL_LAMBDA {
          Registers<Vec<Fixed>, kRows * vectors> sums;
          unrolled<kRows * vectors>([&](int i) XBINOMIAL_LAMBDA { sums[i] = splat<Fixed>(0); });
          for (int k = 0; k < inner; ++k) {
            unrolled<kRows * vectors>([&](int i) XBINOMIAL_LAMBDA {
              sums[i] = addWeighed(sums[i], load(right[k] + x + i % vectors * kLanes<Fixed>),
                                   hn::Set(Tag<Fixed>(), factors[i / vectors][k]));
            });
          }
          unrolled<kRows * vectors>([&](int i) XBINOMIAL_LAMBDA {
            store(lowers ? withoutLowestBit(sums[i]) : sums[i],
                  results[i / vectors] + x + i % vectors * kLanes<Fixed>);
          });
        });
  }
}

template <class T>
void amplify(T* row, const T* gains, int times, std::size_t length) {
  for (std::size_t x = 0; x < length; x += kLanes<T>) {
    const Vec<T> product = weigh(load(row + x), load(gains + x));
    if constexpr (kIsFixed<T>) {
      Vec<T> sum = load(row + x);
      for (int i = 0; i < times; ++i) sum = hn::SaturatedAdd(sum, product);
      store(sum, row + x);
    } else {
      store(product, row + x);
    }
  }
}

template <int kChannels, class T>
HWY_INLINE void splitVectors(const T* in, T* const* channelRows, std::size_t width) {
  const Tag<T> d;
  // The pointers are copied because the compiler must otherwise assume that a store changes them.
  Registers<T*, kChannels> out;
  unrolled<kChannels>([&](int c) XBINOMIAL_LAMBDA { out[c] = channelRows[c]; });
  forEachGroup<T, 1>(width, [&](std::size_t x, auto) XBINOMIAL_LAMBDA {
    Registers<Vec<T>, 4> v;
    if constexpr (kChannels == 2) hn::LoadInterleaved2(d, in + 2 * x, v[0], v[1]);
    if constexpr (kChannels == 3) hn::LoadInterleaved3(d, in + 3 * x, v[0], v[1], v[2]);
    if constexpr (kChannels == 4) hn::LoadInterleaved4(d, in + 4 * x, v[0], v[1], v[2], v[3]);
    unrolled<kChannels>([&](int c) XBINOMIAL_LAMBDA { store(v[c], out[c] + x); });
  });
}

template <class T>
void split(const T* in, int channels, T* const* channelRows, std::size_t width) {
  if (width >= kLanes<T>) {
    if (channels == 2) return splitVectors<2>(in, channelRows, width);
    if (channels == 3) return splitVectors<3>(in, channelRows, width);
    if (channels == 4) return splitVectors<4>(in, channelRows, width);
  }
  for (int c = 0; c < channels; ++c) {
    for (std::size_t x = 0; x < width; ++x) channelRows[c][x] = in[x * channels + c];
  }
}

template <class T>
void upsample(const T* nearest, const T* next, T neighbourWeightY, T neighbourWeightX, T* out,
              std::size_t width) {
  for (std::size_t x = 0; x < width; x += kLanes<T>) {
    const Vec<T> left = between(load(nearest + x), load(next + x), splat<T>(neighbourWeightY));
    const Vec<T> right =
        between(load(nearest + x + 1), load(next + x + 1), splat<T>(neighbourWeightY));
    const Vec<T> change = weigh(hn::Sub(right, left), splat<T>(neighbourWeightX));
    hn::StoreInterleaved2(hn::Add(left, change), hn::Sub(right, change), Tag<T>(), out + 2 * x);
  }
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
