// Rounds floats or doubles to an image's integer samples.
#if defined(XBINOMIAL_ROUND_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_ROUND_INL_H_
#undef XBINOMIAL_ROUND_INL_H_
#else
#define XBINOMIAL_ROUND_INL_H_
#endif

#include <limits>

#include "common/plane.hpp"
#include "kernels/lanes/widened_bytes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// Rounds to the nearest multiple of 2^format.shift, with ties to even, and clamps to the format.
template <class Real>
class Rounder {
 public:
  HWY_INLINE explicit Rounder(const SampleFormat& format)
      : highest_(splat<Real>(format.highest)),
        large_(splat<Real>(1.5 / std::numeric_limits<Real>::epsilon() * (1 << format.shift))),
        shift_(hn::Set(Wholes(), format.shift)) {}

  /// Stores one vector. Narrowing saturates, which provides the lower limit.
  template <class Sample>
  HWY_INLINE void store(Vec<Real> value, Sample* to) const {
    const hn::Rebind<Sample, Tag<Real>> samples;
    hn::StoreU(hn::DemoteTo(samples, wholeOf<Sample>(value)), samples, to);
  }

  /// Stores kCount consecutive vectors.
  template <int kCount>
  HWY_INLINE void storeAll(const Registers<Vec<Real>, kCount>& values, std::uint16_t* to) const {
    unrolled<kCount / 2>([&](int i) XBINOMIAL_LAMBDA {
      storeWords(wholeOf<std::uint16_t>(values[2 * i]), wholeOf<std::uint16_t>(values[2 * i + 1]),
                 to + 2 * i * kLanes<Real>);
    });
    if (kCount % 2 == 1) store(values[kCount - 1], to + (kCount - 1) * kLanes<Real>);
  }

 private:
  using Wholes = hn::Rebind<std::int32_t, Tag<Real>>;

  /// large_ is so large that the last bit of value + large_ is worth 2^shift, so the addition does
  /// the rounding. Subtracting large_ again leaves the result.
  template <class Sample>
  HWY_INLINE hn::Vec<Wholes> wholeOf(Vec<Real> value) const {
    const Vec<Real> sum = hn::Add(hn::Min(value, highest_), large_);
    if constexpr (std::is_same_v<Real, float>) {
      const auto whole = hn::Sub(hn::BitCast(Wholes(), sum), hn::BitCast(Wholes(), large_));
      return sizeof(Sample) == 2 ? hn::Shl(whole, shift_) : whole;
    } else {
      return hn::DemoteTo(Wholes(), hn::Sub(sum, large_));
    }
  }

  Vec<Real> highest_;
  Vec<Real> large_;
  hn::Vec<Wholes> shift_;
};

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
