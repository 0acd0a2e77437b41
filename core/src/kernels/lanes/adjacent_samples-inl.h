// Lanes that hold two of an image's samples: an even one in the low half, an odd one in the high.
//
// To widen samples takes shuffles, and this takes none. Sums are linear, so the sum of whole lanes
// and the sum of one of their halves give that of the other half too.
#if defined(XBINOMIAL_ADJACENT_SAMPLES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_ADJACENT_SAMPLES_INL_H_
#undef XBINOMIAL_ADJACENT_SAMPLES_INL_H_
#else
#define XBINOMIAL_ADJACENT_SAMPLES_INL_H_
#endif

#include <climits>

#include "kernels/lanes/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

using Words = Vec<std::uint16_t>;

/// The twos at each distance, in pixels, from a place in a row. kPixelStride is the bytes of a
/// pixel if they are to be shuffled together from few loads, and otherwise 0.
template <class Lane, int kRadius, int kPixelStride>
class Neighbours {
 public:
  /// One channel. Only the kernels for wide vectors are compiled with a kPixelStride, and so know
  /// it.
  static constexpr bool kIsGrey = kPixelStride == 1;

  HWY_INLINE Neighbours(const std::uint8_t* middle, std::ptrdiff_t pixelStride)
      : middle_(middle), pixelStride_(pixelStride) {
    if constexpr (kPixelStride > 0) {
      unrolled<2 * kBlocks + 1>([&](int i) XBINOMIAL_LAMBDA {
        loads_[i] = loadAdjacent<Lane>(middle + 16 * (i - kBlocks));
      });
      loadOnce();
    }
  }

  HWY_INLINE const std::uint8_t* at(int distance) const {
    return middle_ + distance * (kPixelStride > 0 ? kPixelStride : pixelStride_);
  }

  HWY_INLINE Vec<Lane> operator()(int distance) const {
    if (kPixelStride > 0 && std::abs(distance) <= kShuffled) {
      const int offset = 16 * kBlocks + distance * kPixelStride;
      return shifted(loads_[offset / 16], loads_[(offset + 15) / 16], offset % 16);
    }
    const Vec<Lane> adjacent = loadAdjacent<Lane>(at(distance));
    loadOnce();
    return adjacent;
  }

 private:
  /// Only half of AVX2's loads straddle cache lines, so they take over some of the work.
  static constexpr int kShuffled =
      std::min(kRadius, HWY_TARGET == HWY_AVX2 && kRadius > 3 ? 2 : INT_MAX);
  static constexpr int kBlocks = (kShuffled * kPixelStride + 15) / 16;

  const std::uint8_t* middle_;
  std::ptrdiff_t pixelStride_;
  Registers<Vec<Lane>, 2 * kBlocks + 1> loads_;
};

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
