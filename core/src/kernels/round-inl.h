// Real numbers as an image's integer samples.
#if defined(XBINOMIAL_ROUND_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_ROUND_INL_H_
#undef XBINOMIAL_ROUND_INL_H_
#else
#define XBINOMIAL_ROUND_INL_H_
#endif

#include <hwy/highway.h>

#include <limits>

#include "common/plane.hpp"
#include "kernels/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

template <class Real>
class Rounder {
 public:
  HWY_INLINE explicit Rounder(const SampleFormat& format)
      : highest_(splat<Real>(format.highest)),
        large_(splat<Real>(1.5 / std::numeric_limits<Real>::epsilon() * (1 << format.shift))),
        shift_(hn::Set(Wholes(), format.shift)) {}

  /// Adding a number too large to keep the low bits rounds them off. Demotion saturates.
  template <class Sample>
  HWY_INLINE void store(Vec<Real> value, Sample* to) const {
    const Vec<Real> sum = hn::Add(hn::Min(value, highest_), large_);
    const hn::Rebind<Sample, Tag<Real>> samples;
    if constexpr (std::is_same_v<Real, float>) {
      const auto whole = hn::Sub(hn::BitCast(Wholes(), sum), hn::BitCast(Wholes(), large_));
      hn::StoreU(hn::DemoteTo(samples, sizeof(Sample) == 2 ? hn::Shl(whole, shift_) : whole),
                 samples, to);
    } else {
      hn::StoreU(hn::DemoteTo(samples, hn::DemoteTo(Wholes(), hn::Sub(sum, large_))), samples, to);
    }
  }

 private:
  using Wholes = hn::Rebind<std::int32_t, Tag<Real>>;

  Vec<Real> highest_;
  Vec<Real> large_;
  hn::Vec<Wholes> shift_;
};

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
