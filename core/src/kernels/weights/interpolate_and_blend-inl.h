// The end of a masked blur of bytes in one kernel: the last interpolation, the division by the
// blurred mask, and the blend. With m for the mask, from 0 to 1:
//
//     ratio = m / blur(m)
//     out   = (1 - m) * base + ratio * blur(m * pixels)
//
// Except in a low-weight pixel, the ratio is at most eight, so it fits one 16-bit lane. A
// low-weight pixel is treated as if m were zero, and the caller computes it in floats.
#if defined(XBINOMIAL_INTERPOLATE_AND_BLEND_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_INTERPOLATE_AND_BLEND_INL_H_
#undef XBINOMIAL_INTERPOLATE_AND_BLEND_INL_H_
#else
#define XBINOMIAL_INTERPOLATE_AND_BLEND_INL_H_
#endif

#include "kernels/lanes/wide-inl.h"
#include "kernels/steps/interpolate-inl.h"
#include "kernels/weights/mask_bytes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// The ratio has kRatioBits bits of fraction, and its product with a Fixed sum has kProductBits.
inline constexpr int kRatioBits = 12;
inline constexpr int kProductBits = kFixedBits + kRatioBits - 16;

/// Returns own / blurred, rounded to kRatioBits bits of fraction, in the low 16 bits of each lane.
/// Adding 2^(23 - kRatioBits) moves the float's bits there.
HWY_INLINE Wide ratioInLowHalf(Wide own, Wide blurred) {
  const Vec<float> ratio = quotientOf(toFloat(own), toFloat(blurred));
  return hn::BitCast(Tag<std::int32_t>(), hn::Add(ratio, splat<float>(1 << (23 - kRatioBits))));
}

/// Computes one pixel vector in all the rows of the batch. `counted` multiplies the mask's bytes:
/// it is kLevel, or zero in lanes that must keep the base. Lanes of anyLowWeight become non-zero
/// where there is a low-weight pixel.
template <int kTaps, int kChannels>
HWY_INLINE void interpolateAndBlendVector(const Tap<Fixed>* taps, const MaskedBatch& batch,
                                          Vec<Fixed> lowWeightFraction,
                                          const PixelRow<Fixed>& pixels, std::size_t pixel,
                                          Vec<Fixed> counted, Vec<Fixed>& anyLowWeight) {
  const int count = batch.count;
  const std::size_t x = pixel * kChannels;
  const hn::Rebind<std::uint8_t, Tag<Fixed>> bytes;
  auto any = hn::Zero(bytes);
  auto all = hn::Set(bytes, 255);
  for (int y = 0; y < count; ++y) {
    any = hn::Or(any, hn::LoadU(bytes, batch.mask[y] + pixel));
    all = hn::And(all, hn::LoadU(bytes, batch.mask[y] + pixel));
  }
  if (hn::AllTrue(bytes, hn::Eq(any, hn::Zero(bytes)))) {
    for (int y = 0; batch.base[0] != batch.out[0] && y < count; ++y)
      hwy::CopyBytes<kChannels * kFixedLanes>(batch.base[y] + x, batch.out[y] + x);
    return;
  }
  SourceSamples<kTaps, Fixed> weights;
  weights.read(batch.weights, pixel);
  Registers<SourceSamples<kTaps, Fixed>, kChannels> sums;
  unrolled<kChannels>([&](int v)
                          XBINOMIAL_LAMBDA { sums[v].read(batch.sums, x + v * kFixedLanes); });
  const auto blendRows = [&](auto isFull) XBINOMIAL_LAMBDA {
    for (int y = 0; y < count; ++y) {
      Registers<Vec<Fixed>, kTaps> ofPhase;
      unrolled<kTaps>([&](int i) XBINOMIAL_LAMBDA { ofPhase[i] = broadcast(taps[y * kTaps + i]); });
      Vec<Fixed> own = splat<Fixed>(kFullWeight<Fixed>);
      Vec<Fixed> divisor = weights.at(ofPhase);
      if constexpr (!isFull) {
        const Vec<Fixed> given = hn::Mul(loadWhole<Fixed>(batch.mask[y] + pixel), counted);
        const Vec<Fixed> least = weigh(given, lowWeightFraction);
        own = hn::IfThenZeroElse(hn::Lt(divisor, least), given);
        anyLowWeight = hn::Or(anyLowWeight, hn::Xor(own, given));
        divisor = hn::Max(divisor, hn::Add(least, splat<Fixed>(1)));
      }
      const Vec<Fixed> ratio = lowHalves(ratioInLowHalf(evenLanes(own), evenLanes(divisor)),
                                         ratioInLowHalf(oddLanes(own), oddLanes(divisor)));
      // `rest` is 1 - m as a Fixed factor.
      const Vec<Fixed> rest =
          hn::Sub(hn::Sub(splat<Fixed>(kFixedOne - 1), own), hn::ShiftRight<8>(own));
      const std::uint8_t* base = batch.base[y] + x;
      std::uint8_t* out = batch.out[y] + x;
      prefetchAhead<kChannels * kFixedLanes>(base);
      prefetchAhead<kChannels * kFixedLanes>(out);
      unrolled<kChannels>([&](int v) XBINOMIAL_LAMBDA {
        // This rounds down, so that the rounding to a level is the only one that counts.
        Vec<Fixed> result =
            hn::MulHigh(sums[v].at(ofPhase), spreadOver<kChannels>(ratio, pixels, v));
        if constexpr (!isFull) {
          const Vec<Fixed> under =
              hn::ShiftLeft<kProductBits>(loadWhole<Fixed>(base + v * kFixedLanes));
          result = hn::Add(result, weigh(under, spreadOver<kChannels>(rest, pixels, v)));
        }
        hn::StoreU(hn::DemoteTo(bytes, weigh(result, splat<Fixed>(kFixedOne >> kProductBits))),
                   bytes, out + v * kFixedLanes);
      });
    }
  };
  // The short form needs a full mask and no low-weight pixel. Interpolation lowers the smallest
  // source weight by at most kTaps roundings, so lightest > lowWeightFraction + kTaps rules those
  // out. The factor can stand for a weight here, since fraction * kFixedOne is a little more than
  // fraction * kFullWeight.
  Vec<Fixed> lightest = splat<Fixed>(kFullWeight<Fixed>);
  unrolled<kTaps>([&](int i) XBINOMIAL_LAMBDA {
    lightest = hn::Min(lightest, load(batch.weights[i] + pixel));
  });
  const Vec<Fixed> own = hn::Mul(hn::PromoteTo(Tag<Fixed>(), all), counted);
  const auto isSolid = hn::Gt(lightest, hn::Add(lowWeightFraction, splat<Fixed>(kTaps)));
  allAre(hn::IfThenElseZero(isSolid, own), kFullWeight<Fixed>) ? blendRows(std::true_type())
                                                               : blendRows(std::false_type());
}

template <int kTaps, int kChannels>
HWY_NOINLINE bool interpolateAndBlendOf(const Tap<Fixed>* taps, const MaskedBatch& batch,
                                        Fixed given, const PixelRow<Fixed> pixels) {
  const Vec<Fixed> lowWeightFraction = splat<Fixed>(given);
  Vec<Fixed> anyLowWeight = splat<Fixed>(0);
  forEachPixelVectorInPlace(pixels.length / kChannels,
                            [&](std::size_t pixel, std::size_t shared) XBINOMIAL_LAMBDA {
                              interpolateAndBlendVector<kTaps, kChannels>(
                                  taps, batch, lowWeightFraction, pixels, pixel,
                                  withoutFirst(shared, splat<Fixed>(kLevel<Fixed>)), anyLowWeight);
                            });
  return !allAre(anyLowWeight, 0);
}

inline bool interpolateAndBlend(const Taps<Fixed>& taps, int phase, const MaskedBatch& batch,
                                Fixed lowWeightFraction, const PixelRow<Fixed>& pixels) {
  return withChannels(pixels.channels, [&](auto channels) XBINOMIAL_LAMBDA {
    const auto kernel =
        taps.size == 3 ? interpolateAndBlendOf<3, channels> : interpolateAndBlendOf<4, channels>;
    return kernel(taps.values + phase * taps.size, batch, lowWeightFraction, pixels);
  });
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
