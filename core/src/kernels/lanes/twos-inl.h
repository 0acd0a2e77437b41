// Lanes that hold two of an image's samples: an even one in the low half, an odd one in the high.
//
// To widen samples takes shuffles, and this takes none. Sums are linear, so the sum of whole lanes
// and the sum of one of their halves give that of the other half too.
#if defined(XBINOMIAL_TWOS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_TWOS_INL_H_
#undef XBINOMIAL_TWOS_INL_H_
#else
#define XBINOMIAL_TWOS_INL_H_
#endif

#include <climits>

#include "kernels/lanes/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

using Words = Vec<std::uint16_t>;

/// The twos at each distance, in pixels, from a place in a row. kStep is the bytes of a pixel if
/// they are to be shuffled together from few loads, and otherwise 0.
template <class Lane, int kRadius, int kStep>
class Neighbours {
 public:
  /// One channel. Only the kernels for wide vectors are compiled with a kStep, and so know it.
  static constexpr bool kIsGrey = kStep == 1;

  HWY_INLINE Neighbours(const std::uint8_t* middle, std::ptrdiff_t step)
      : middle_(middle), step_(step) {
    if constexpr (kStep > 0) {
      unrolled<2 * kBlocks + 1>(
          [&](int i) XBINOMIAL_LAMBDA { loads_[i] = loadTwos<Lane>(middle + 16 * (i - kBlocks)); });
      loadOnce();
    }
  }

  HWY_INLINE const std::uint8_t* at(int distance) const {
    return middle_ + distance * (kStep > 0 ? kStep : step_);
  }

  HWY_INLINE Vec<Lane> operator()(int distance) const {
    if (kStep > 0 && std::abs(distance) <= kShuffled) {
      const int offset = 16 * kBlocks + distance * kStep;
      return shifted(loads_[offset / 16], loads_[(offset + 15) / 16], offset % 16);
    }
    const Vec<Lane> twos = loadTwos<Lane>(at(distance));
    loadOnce();
    return twos;
  }

 private:
  /// Only half of AVX2's loads straddle cache lines, so they take over some of the work.
  static constexpr int kShuffled =
      std::min(kRadius, HWY_TARGET == HWY_AVX2 && kRadius > 3 ? 2 : INT_MAX);
  static constexpr int kBlocks = (kShuffled * kStep + 15) / 16;

  const std::uint8_t* middle_;
  std::ptrdiff_t step_;
  Registers<Vec<Lane>, 2 * kBlocks + 1> loads_;
};

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
