// The part of widened_bytes-inl.h for 64-bit NEON, which can widen or narrow as part of an
// addition, a multiplication or a shift. That file includes this one inside its namespace, once for
// each target, and documents the functions that both have. widened[0] holds bytes 0-7 of a vector,
// and widened[1] bytes 8-15.

HWY_INLINE Vec<Fixed> fromUnsigned(uint16x8_t words) {
  return Vec<Fixed>(vreinterpretq_s16_u16(words));
}

template <class Row>
HWY_INLINE void weighPairs(const Row& row, int distance, Vec<Fixed> tap, WidenedBytes& sums) {
  const uint8x16_t a = vld1q_u8(row.at(-distance));
  const uint8x16_t b = vld1q_u8(row.at(distance));
  sums[0] = hn::Mul(fromUnsigned(vaddl_u8(vget_low_u8(a), vget_low_u8(b))), tap);
  sums[1] = hn::Mul(fromUnsigned(vaddl_high_u8(a, b)), tap);
}

template <class Row>
HWY_INLINE void weighMeans(const Row& row, int distance, Vec<Fixed> taps, WidenedBytes& sums) {
  const auto meanAt = [&](int d) XBINOMIAL_LAMBDA {
    return hn::AverageRound(withoutLowestBit(load(row.at(-d))), load(row.at(d)));
  };
  const uint8x16_t inner = meanAt(distance).raw;
  const uint8x16_t outer = meanAt(distance + 1).raw;
  const uint8x16_t both = vreinterpretq_u8_s16(taps.raw);
  const uint8x16_t innerTap = vuzp1q_u8(both, both);
  const uint8x16_t outerTap = vuzp2q_u8(both, both);
  sums[0] = fromUnsigned(vmlal_u8(vmull_u8(vget_low_u8(inner), vget_low_u8(innerTap)),
                                  vget_low_u8(outer), vget_low_u8(outerTap)));
  sums[1] = fromUnsigned(vmlal_high_u8(vmull_high_u8(inner, innerTap), outer, outerTap));
}

template <int kBits, class Row>
HWY_INLINE void loadMiddle(const Row& row, WidenedBytes& widened) {
  const uint8x16_t bytes = vld1q_u8(row.at(0));
  widened[0] = fromUnsigned(vshll_n_u8(vget_low_u8(bytes), kBits));
  widened[1] = fromUnsigned(vshll_high_n_u8(bytes, kBits));
}

/// Computes sums += row(distance) * tap, for each byte.
template <class Row>
HWY_INLINE void addWeighedBytes(const Row& row, int distance, std::uint8_t tap,
                                WidenedBytes& sums) {
  const uint8x16_t bytes = vld1q_u8(row.at(distance));
  const uint8x16_t taps = vdupq_n_u8(tap);
  sums[0] = fromUnsigned(
      vmlal_u8(vreinterpretq_u16_s16(sums[0].raw), vget_low_u8(bytes), vget_low_u8(taps)));
  sums[1] = fromUnsigned(vmlal_high_u8(vreinterpretq_u16_s16(sums[1].raw), bytes, taps));
}

HWY_INLINE void storeHighBytes(const WidenedBytes& widened, std::uint8_t* to) {
  const uint8x16_t high =
      vuzp2q_u8(vreinterpretq_u8_s16(widened[0].raw), vreinterpretq_u8_s16(widened[1].raw));
  vst1q_u8(to, veorq_u8(high, vdupq_n_u8(128)));
}

HWY_INLINE void storeLowBytes(const WidenedBytes& widened, std::uint8_t* to) {
  vst1q_u8(to, vqmovun_high_s16(vqmovun_s16(widened[0].raw), widened[1].raw));
}

/// Stores the byte (lane + 2^(kBits - 1)) >> kBits for each unsigned lane.
template <int kBits>
HWY_INLINE void storeRoundedBytes(const Registers<Words, 2>& widened, std::uint8_t* to) {
  vst1q_u8(to, vrshrn_high_n_u16(vrshrn_n_u16(widened[0].raw, kBits), widened[1].raw, kBits));
}
