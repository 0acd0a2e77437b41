// The kernels of a variable blur. They quantise a map of sigmas, and compute from that the blend
// weight of a sigma level in each pixel. common/quantised_sigma.hpp gives both formulas.
#if defined(XBINOMIAL_QUANTISED_SIGMAS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_QUANTISED_SIGMAS_INL_H_
#undef XBINOMIAL_QUANTISED_SIGMAS_INL_H_
#else
#define XBINOMIAL_QUANTISED_SIGMAS_INL_H_
#endif

#include "kernels/lanes/lanes-inl.h"
#include "kernels/weights/weight_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

inline std::uint32_t quantiseSigmas(const float* sigmas, QuantisedSigma* quantisedSigmas,
                                    std::size_t width) {
  const Tag<std::uint32_t> words;
  const hn::Rebind<QuantisedSigma, Tag<float>> narrow;
  const auto lowest = hn::BitCast(words, splat<float>(kLowestQuantisedSigma));
  auto largest = hn::Zero(words);
  for (std::size_t x = 0; x < width; x += kLanes<float>) {
    // Adding zero turns -0 into +0, whose bits pass as a valid sigma.
    const auto bits = hn::BitCast(words, hn::Add(load(sigmas + x), splat<float>(0)));
    largest = hn::Max(largest, bits);
    const auto leadingBits =
        hn::ShiftRight<kQuantisedSigmaShift>(hn::Sub(hn::Max(bits, lowest), lowest));
    hn::StoreU(hn::DemoteTo(narrow, hn::BitCast(Tag<std::int32_t>(), leadingBits)), narrow,
               quantisedSigmas + x);
  }
  return hn::GetLane(hn::MaxOfLanes(words, largest));
}

inline QuantisedSigmaRange quantisedSigmaRange(const QuantisedSigma* first, std::ptrdiff_t pitch,
                                               int rows) {
  Vec<QuantisedSigma> lowest = load(first);
  Vec<QuantisedSigma> highest = lowest;
  for (int y = 0; y < rows; ++y) {
    for (std::size_t x = 0; x < kVectorLanes<QuantisedSigma>; x += kLanes<QuantisedSigma>) {
      lowest = hn::Min(lowest, load(first + y * pitch + x));
      highest = hn::Max(highest, load(first + y * pitch + x));
    }
  }
  return {hn::GetLane(hn::MinOfLanes(Tag<QuantisedSigma>(), lowest)),
          hn::GetLane(hn::MaxOfLanes(Tag<QuantisedSigma>(), highest))};
}

inline void blendWeights(const QuantisedSigma* quantisedSigmas, std::ptrdiff_t pitch,
                         const BlendRamp& ramp, const Plane& out) {
  constexpr int kFull = kFullWeight<Fixed>;
  const auto all = [](int value) XBINOMIAL_LAMBDA {
    return hn::Set(Tag<Fixed>(), static_cast<Fixed>(value));
  };
  const Vec<Fixed> from = all(ramp.from);
  const Vec<Fixed> to = all(ramp.to);
  const Vec<Fixed> hiddenFrom = all(ramp.hiddenFrom);
  const Vec<Fixed> bend = all(static_cast<int>(ramp.bend * (kFixedOne - 1)));
  // t = (q - from) * kFull / rampWidth. `slope` is the whole part of kFull / rampWidth, and the
  // factor 1 + rest makes up for its fraction.
  const int rampWidth = ramp.to - ramp.from;
  const Vec<Fixed> slope = all(kFull / rampWidth);
  const Vec<Fixed> rest = all(kFull % rampWidth * kFixedOne / (kFull - kFull % rampWidth));
  const auto blendWeightAt = [&](const QuantisedSigma* at) XBINOMIAL_LAMBDA {
    const Vec<Fixed> own = load(at);
    const Vec<Fixed> most = hn::Mul(hn::Sub(hn::Min(hn::Max(own, from), to), from), slope);
    const Vec<Fixed> t = hn::Add(most, weigh(most, rest));
    const Vec<Fixed> blendWeight = hn::Add(t, weigh(weigh(t, hn::Sub(all(kFull), t)), bend));
    return hn::IfThenElseZero(hn::Lt(own, hiddenFrom), blendWeight);
  };
  const std::size_t width = out.area.columns.size();
  for (int y = out.area.rows.begin; y < out.area.rows.end; ++y, quantisedSigmas += pitch) {
    std::uint8_t* row = out.at(out.area.columns.begin, y);
    for (std::size_t x = 0; x < width; x += kLanes<Fixed>) {
      prefetch(quantisedSigmas + x, 8 * pitch * sizeof(QuantisedSigma));
      store(blendWeightAt(quantisedSigmas + x), row + x);
    }
  }
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
