// A vector of bytes as two vectors of Fixed numbers.
//
// Wide x86 vectors are split within each 128-bit block, where shuffles are cheap, so their halves
// are out of order. They also need two instructions that Highway 1.0.3 does not offer.
#if defined(XBINOMIAL_HALVES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_HALVES_INL_H_
#undef XBINOMIAL_HALVES_INL_H_
#else
#define XBINOMIAL_HALVES_INL_H_
#endif

#include <hwy/highway.h>

#include "kernels/twos-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

using Halves = Registers<Vec<Fixed>, 2>;

#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2

#if HWY_TARGET == HWY_AVX2
#define XBINOMIAL_X86(operation) _mm256_##operation
#else
#define XBINOMIAL_X86(operation) _mm512_##operation
#endif

/// Of the samples at this distance on both sides.
template <class Row>
HWY_INLINE void loadMeans(const Row& row, int distance, Halves& means) {
  const Tag<std::uint8_t> bytes;
  const auto a = hn::BitCast(bytes, row(-distance));
  const auto b = hn::BitCast(bytes, row(distance));
  const auto half = hn::Set(bytes, kLevel<Fixed> / 2);
  means[0].raw = XBINOMIAL_X86(maddubs_epi16)(hn::InterleaveLower(bytes, a, b).raw, half.raw);
  means[1].raw = XBINOMIAL_X86(maddubs_epi16)(hn::InterleaveUpper(bytes, a, b).raw, half.raw);
}

/// Each sample as the high byte of its lane.
template <class Row>
HWY_INLINE void loadHighBytes(const Row& row, Halves& halves) {
  const Tag<std::uint8_t> bytes;
  const auto middle = hn::BitCast(bytes, row(0));
  halves[0] = hn::BitCast(Tag<Fixed>(), hn::InterleaveLower(bytes, hn::Zero(bytes), middle));
  halves[1] = hn::BitCast(Tag<Fixed>(), hn::InterleaveUpper(bytes, hn::Zero(bytes), middle));
}

/// Stores 128 more than the signed high byte of each lane.
HWY_INLINE void storeHighBytes(const Halves& halves, std::uint8_t* to) {
  const Vec<std::uint8_t> packed = {XBINOMIAL_X86(packs_epi16)(hn::ShiftRight<8>(halves[0]).raw,
                                                               hn::ShiftRight<8>(halves[1]).raw)};
  store(hn::Xor(packed, splat<std::uint8_t>(128)), to);
}

#undef XBINOMIAL_X86

HWY_INLINE void loadHalves(const Fixed* from, Halves& halves) {
  const Tag<std::uint64_t> d;
  Registers<Vec<std::uint64_t>, 2> fours;
  hn::LoadInterleaved2(d, reinterpret_cast<const std::uint64_t*>(from), fours[0], fours[1]);
  halves[0] = hn::BitCast(Tag<Fixed>(), hn::InterleaveLower(d, fours[0], fours[1]));
  halves[1] = hn::BitCast(Tag<Fixed>(), hn::InterleaveUpper(d, fours[0], fours[1]));
}

HWY_INLINE void storeHalves(const Halves& halves, Fixed* to) {
  const Tag<std::uint64_t> d;
  const auto a = hn::BitCast(d, halves[0]);
  const auto b = hn::BitCast(d, halves[1]);
  hn::StoreInterleaved2(hn::InterleaveLower(d, a, b), hn::InterleaveUpper(d, a, b), d,
                        reinterpret_cast<std::uint64_t*>(to));
}

#else

template <class Row>
HWY_INLINE void loadMeans(const Row& row, int distance, Halves& means) {
  means[0] = loadPair<Fixed>(row.at(-distance), row.at(distance));
  means[1] = loadPair<Fixed>(row.at(-distance) + kLanes<Fixed>, row.at(distance) + kLanes<Fixed>);
}

template <class Row>
HWY_INLINE void loadHighBytes(const Row& row, Halves& halves) {
  unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
    halves[i] = hn::ShiftLeft<8>(loadWhole<Fixed>(row.at(0) + i * kLanes<Fixed>));
  });
}

HWY_INLINE void storeHighBytes(const Halves& halves, std::uint8_t* to) {
  const hn::Rebind<std::uint8_t, Tag<Fixed> > bytes;
  unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
    hn::StoreU(hn::DemoteTo(bytes, hn::Add(hn::ShiftRight<8>(halves[i]), splat<Fixed>(128))), bytes,
               to + i * kLanes<Fixed>);
  });
}

HWY_INLINE void loadHalves(const Fixed* from, Halves& halves) {
  halves[0] = load(from);
  halves[1] = load(from + kLanes<Fixed>);
}

HWY_INLINE void storeHalves(const Halves& halves, Fixed* to) {
  store(halves[0], to);
  store(halves[1], to + kLanes<Fixed>);
}

#endif

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
