// Reads a row so that each lane holds two adjacent samples: the even one in its low half, and the
// odd one in its high half.
//
// Widening samples takes shuffles, and this layout takes none. A filter is linear, so for samples
// of b bits it can work on whole lanes and separate the results afterwards:
//
//     filter(odd)  = filter(lane >> b)
//     filter(even) = filter(lane) - (filter(odd) << b)    (modulo the lane's size)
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

/// The horizontal neighbours of one vector of a row. row(d) returns the vector that lies d pixels
/// to the right, with two adjacent samples in each lane, and row.at(d) returns its address.
///
/// If kPixelStride is 0, each neighbour is loaded. Otherwise it is the bytes of a pixel, and the
/// neighbours are shuffled together from loads that lie 16 bytes apart.
template <class Lane, int kRadius, int kPixelStride>
class RowNeighbours {
 public:
  /// The row is known to have one channel. Only the kernels for wide vectors are compiled with a
  /// kPixelStride, so this is false elsewhere.
  static constexpr bool kIsGrey = kPixelStride == 1;

  HWY_INLINE RowNeighbours(const std::uint8_t* middle, std::ptrdiff_t pixelStride)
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
  /// Neighbours up to this distance are shuffled, and the others are loaded. Only half of AVX2's
  /// loads straddle cache lines, so there loads take over some of the work.
  static constexpr int kShuffled =
      std::min(kRadius, HWY_TARGET == HWY_AVX2 && kRadius > 3 ? 2 : INT_MAX);
  /// The shuffles need this many 128-bit blocks on each side.
  static constexpr int kBlocks = (kShuffled * kPixelStride + 15) / 16;

  const std::uint8_t* middle_;
  std::ptrdiff_t pixelStride_;
  Registers<Vec<Lane>, 2 * kBlocks + 1> loads_;
};

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
