// Compiles sumRows() once for each instruction set, and picks one at run time.
#include "vision/row_sums.hpp"

#include "kernels/lanes/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "vision/row_sums.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace xbin::vision::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Computes as many whole vectors as fit from `x` on, and returns where they end.
template <class Sample, class Floats>
HWY_INLINE std::size_t sumVectors(Floats floats, const std::uint8_t* first, std::ptrdiff_t stride,
                                  std::span<const float> weights, std::span<float> sums,
                                  std::size_t x) {
  const hn::Rebind<Sample, Floats> samples;
  const hn::Rebind<std::int32_t, Floats> integers;
  for (; x + hn::Lanes(floats) <= sums.size(); x += hn::Lanes(floats)) {
    auto sum = hn::Zero(floats);
    for (std::ptrdiff_t k = 0; k < std::ssize(weights); ++k) {
      const auto row = hn::LoadU(samples, reinterpret_cast<const Sample*>(first + k * stride) + x);
      const auto values = hn::ConvertTo(floats, hn::PromoteTo(integers, row));
      sum = hn::Add(sum, hn::Mul(values, hn::Set(floats, weights[k])));
    }
    hn::StoreU(sum, floats, &sums[x]);
  }
  return x;
}

template <class Sample>
HWY_INLINE void sumSamples(const std::uint8_t* first, std::ptrdiff_t stride,
                           std::span<const float> weights, std::span<float> sums) {
  const std::size_t done =
      sumVectors<Sample>(hn::ScalableTag<float>(), first, stride, weights, sums, 0);
  sumVectors<Sample>(hn::CappedTag<float, 1>(), first, stride, weights, sums, done);
}

void sumRowsOf(const std::uint8_t* first, std::ptrdiff_t stride, bool is16Bit,
               std::span<const float> weights, std::span<float> sums) {
  is16Bit ? sumSamples<std::uint16_t>(first, stride, weights, sums)
          : sumSamples<std::uint8_t>(first, stride, weights, sums);
}

}  // namespace xbin::vision::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace xbin::vision {

HWY_EXPORT(sumRowsOf);

void sumRows(const std::uint8_t* first, std::ptrdiff_t stride, bool is16Bit,
             std::span<const float> weights, std::span<float> sums) {
  XBINOMIAL_DISPATCH(float, sumRowsOf)(first, stride, is16Bit, weights, sums);
}

}  // namespace xbin::vision
#endif
