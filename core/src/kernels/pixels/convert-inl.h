// The kernels that convert rows between an image's samples and the types that kernels compute in,
// and one that compares a row with a pattern. pixel_kernels.hpp gives their formulas.
//
// An image's row is never touched beyond its length. The last vector overlaps the one before it,
// and a row shorter than a vector is done in scalars or through a copy. A packed row may end with
// its last sample, with no other byte after it, so that sample is always done in scalars.
#if defined(XBINOMIAL_CONVERT_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_CONVERT_INL_H_
#undef XBINOMIAL_CONVERT_INL_H_
#else
#define XBINOMIAL_CONVERT_INL_H_
#endif

#include <cstring>

#include "kernels/lanes/round-inl.h"
#include "kernels/pixels/pixel_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// Computes out[x] = in[x * sampleStride] << kFixedBits.
inline void widen(const std::uint8_t* in, int sampleStride, Fixed* out, std::size_t length,
                  std::ptrdiff_t ahead) {
  std::size_t done = 0;
  if (sampleStride == 1 && length >= kLanes<Fixed>) {
    done = length;
    forEachVector<Fixed>(done, [&](std::size_t x) XBINOMIAL_LAMBDA {
      prefetch(in + x, ahead);
      store(loadAs<Fixed>(in + x), out + x);
    });
  } else if (sampleStride == 2 && length > kLanes<Fixed>) {
    done = length - 1;
    forEachVector<Fixed>(done, [&](std::size_t x) XBINOMIAL_LAMBDA {
      prefetch(in + 2 * x, ahead);
      store(loadAs<Fixed>(reinterpret_cast<const PackedByte*>(in) + x), out + x);
    });
  }
  for (std::size_t x = done; x < length; ++x)
    out[x] = static_cast<Fixed>(in[x * sampleStride] << kFixedBits);
}

/// Writes levelsAt(x), a vector of whole levels, to every other byte of a row of at least a vector.
template <class LevelsAt>
HWY_INLINE void storePacked(const LevelsAt& levelsAt, std::uint8_t* out, std::size_t length,
                            std::ptrdiff_t ahead) {
  auto* samples = reinterpret_cast<PackedByte*>(out);
  // The last vector overlaps the one before it. It is loaded first, because a load after that store
  // would stall.
  const std::size_t lastAt = length - kLanes<Fixed>;
  const Vec<Fixed> last = packedInto(samples + lastAt, levelsAt(lastAt));
  for (std::size_t x = 0; x < lastAt; x += kLanes<Fixed>) {
    prefetch(samples + x, ahead);
    storeAdjacent(packedInto(samples + x, levelsAt(x)), out + 2 * x);
  }
  storeAdjacent(last, out + 2 * lastAt);
}

/// Computes out[x * sampleStride] = min((in[x] + 64) >> kFixedBits, 255).
inline void narrow(const Fixed* in, std::uint8_t* out, int sampleStride, std::size_t length,
                   std::ptrdiff_t ahead) {
  std::size_t x = 0;
  if (sampleStride == 1 && length >= kLanes<Fixed>) {
    x = length;
    forEachVector<Fixed>(x, [&](std::size_t i) XBINOMIAL_LAMBDA {
      prefetch(out + i, ahead);
      store(load(in + i), out + i);
    });
  } else if (sampleStride == 2 && length > kLanes<Fixed>) {
    x = length - 1;
    storePacked(
        [&](std::size_t i)
            XBINOMIAL_LAMBDA { return hn::Min(roundToLevels(load(in + i)), splat<Fixed>(255)); },
        out, x, ahead);
  }
  for (; x < length; ++x) {
    out[x * sampleStride] = std::min((in[x] + (1 << (kFixedBits - 1))) >> kFixedBits, 255);
  }
}

inline void unpack(const std::uint8_t* in, std::uint8_t* out, std::size_t length,
                   std::ptrdiff_t ahead) {
  constexpr std::size_t kBoth = 2 * kLanes<Fixed>;
  const auto* samples = reinterpret_cast<const PackedByte*>(in);
  const std::size_t inVectors = length > kBoth ? length - 1 : 0;
  const auto copyAt = [&](std::size_t x) XBINOMIAL_LAMBDA {
    storeLevels(loadWhole<Fixed>(samples + x), loadWhole<Fixed>(samples + x + kLanes<Fixed>),
                out + x);
  };
  for (std::size_t x = 0; x + kBoth < inVectors; x += kBoth) {
    prefetch<2 * kBoth>(samples + x, ahead);
    copyAt(x);
  }
  if (inVectors > 0) copyAt(inVectors - kBoth);
  for (std::size_t x = inVectors; x < length; ++x) out[x] = in[2 * x];
}

inline void pack(const std::uint8_t* in, std::uint8_t* out, std::size_t length) {
  const std::size_t inVectors = length > kLanes<Fixed> ? length - 1 : 0;
  if (inVectors > 0)
    storePacked([&](std::size_t x) XBINOMIAL_LAMBDA { return loadWhole<Fixed>(in + x); }, out,
                inVectors, 0);
  for (std::size_t x = inVectors; x < length; ++x) out[2 * x] = in[x];
}

inline void deinterleave(const Fixed* in, int index, Fixed* out, std::size_t width) {
  const auto take = [&](auto own) XBINOMIAL_LAMBDA {
    for (std::size_t x = 0; x < width; x += kLanes<Fixed>) {
      Registers<Vec<Fixed>, 2> both;
      hn::LoadInterleaved2(Tag<Fixed>(), in + 2 * x, both[0], both[1]);
      store(both[own], out + x);
    }
  };
  index == 0 ? take(Constant<0>()) : take(Constant<1>());
}

inline void interleave(const Fixed* even, const Fixed* odd, Fixed* out, std::size_t width) {
  for (std::size_t x = 0; x < width; x += kLanes<Fixed>)
    hn::StoreInterleaved2(load(even + x), load(odd + x), Tag<Fixed>(), out + 2 * x);
}

inline void demote(const float* in, float scale, Fixed* out, std::size_t length) {
  const hn::Rebind<Fixed, Tag<float>> fixedTag;
  for (std::size_t x = 0; x < length; x += kLanes<float>) {
    hn::StoreU(hn::DemoteTo(fixedTag, hn::NearestInt(hn::Mul(load(in + x), splat<float>(scale)))),
               fixedTag, out + x);
  }
}

/// Trims matching bytes from both ends, first by vectors and then one at a time.
inline Range differing(const std::uint8_t* row, const std::uint8_t* pattern,
                       const std::uint8_t* care, int length, std::ptrdiff_t ahead) {
  constexpr int kWidth = kLanes<std::uint8_t>;
  const auto vectorMatches = [&](int x) XBINOMIAL_LAMBDA {
    prefetch(row + x, ahead);
    const auto changed = hn::And(hn::Xor(load(row + x), load(pattern + x)), load(care + x));
    return hn::AllTrue(Tag<std::uint8_t>(), hn::Eq(changed, splat<std::uint8_t>(0)));
  };
  const auto matches = [&](int x) { return ((row[x] ^ pattern[x]) & care[x]) == 0; };
  Range found = {0, length};
  while (found.size() >= kWidth && vectorMatches(found.begin)) found.begin += kWidth;
  if (found.size() < kWidth && length >= kWidth && vectorMatches(length - kWidth)) return {};
  while (!found.empty() && matches(found.begin)) ++found.begin;
  while (found.size() >= kWidth && vectorMatches(found.end - kWidth)) found.end -= kWidth;
  while (!found.empty() && matches(found.end - 1)) --found.end;
  return found;
}

template <class Real, class Sample>
HWY_INLINE void loadSamples(const Sample* in, Real scale, Real* out, std::size_t length,
                            std::ptrdiff_t ahead) {
  std::array<Sample, kLanes<Real>> shortRow = {};
  if (length < kLanes<Real>) {
    std::memcpy(shortRow.data(), in, length * sizeof(Sample));
    in = shortRow.data();
  }
  forEachVector<Real>(std::max(length, kLanes<Real>), [&](std::size_t x) XBINOMIAL_LAMBDA {
    prefetch(in + x, ahead);
    store(hn::Mul(loadAs<Real>(in + x), splat<Real>(scale)), out + x);
  });
}

template <class Real, class Sample>
HWY_INLINE void storeSamples(const Real* in, const SampleFormat format, Sample* out,
                             std::size_t length, std::ptrdiff_t ahead) {
  const hn::Rebind<Sample, Tag<Real>> samples;
  const Rounder<Real> rounder(format);
  std::array<Sample, kLanes<Real>> shortRow;
  Sample* to = length < kLanes<Real> ? shortRow.data() : out;
  forEachVector<Real>(std::max(length, kLanes<Real>), [&](std::size_t x) XBINOMIAL_LAMBDA {
    prefetch(to + x, ahead);
    if constexpr (std::is_same_v<Sample, Real>) {
      store(load(in + x), to + x);
    } else if constexpr (std::is_same_v<Sample, float>) {
      hn::StoreU(hn::DemoteTo(samples, load(in + x)), samples, to + x);
    } else {
      rounder.store(load(in + x), to + x);
    }
  });
  if (to != out) std::memcpy(out, to, length * sizeof(Sample));
}

/// Calls visit with a value of the depth's type.
template <class Visit>
HWY_INLINE void withSampleType(Depth depth, const Visit& visit) {
  switch (depth) {
    case Depth::U8:
      return visit(std::uint8_t{});
    case Depth::U16:
      return visit(std::uint16_t{});
    case Depth::S16:
      return visit(std::int16_t{});
    case Depth::F32:
      return visit(float{});
    case Depth::F64:
      return visit(double{});
  }
}

template <class Real>
void loadRow(const void* in, Depth depth, Real scale, Real* out, std::size_t length,
             std::ptrdiff_t ahead) {
  withSampleType(depth, [&]<class Sample>(Sample) XBINOMIAL_LAMBDA {
    const auto* samples = static_cast<const Sample*>(in);
    if constexpr (sizeof(Sample) > sizeof(Real)) {
      // Only a mask can have wider samples than the type that the blur computes in.
      for (std::size_t x = 0; x < length; ++x) out[x] = static_cast<Real>(samples[x]) * scale;
    } else {
      loadSamples(samples, scale, out, length, ahead);
    }
  });
}

template <class Real>
void storeRow(const Real* in, const SampleFormat& format, void* out, std::size_t length,
              std::ptrdiff_t ahead) {
  withSampleType(format.depth, [&]<class Sample>(Sample) XBINOMIAL_LAMBDA {
    if constexpr (sizeof(Sample) <= sizeof(Real)) {
      storeSamples(in, format, static_cast<Sample*>(out), length, ahead);
    }
  });
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
