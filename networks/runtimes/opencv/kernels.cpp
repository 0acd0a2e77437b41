// Compiles the kernels once for each instruction set, and picks one at run time.
#include "runtimes/opencv/kernels.hpp"

#include "kernels/lanes/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "runtimes/opencv/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace xbin::networks::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// One iteration computes four rows of three vectors. Its twelve sums and their operands fit
/// sixteen registers.
constexpr std::size_t kUnrolledRows = 4;
constexpr std::size_t kUnrolledVectors = 3;

template <std::size_t kRows>
HWY_INLINE void multiplyRows(const float* weights, std::size_t depth, const float* biases,
                             const float* input, std::size_t width, float* output,
                             std::size_t stride) {
  const hn::ScalableTag<float> floats;
  const std::size_t lanes = hn::Lanes(floats);
  for (std::size_t x = 0; x < width; x += kUnrolledVectors * lanes) {
    hn::Vec<decltype(floats)> sums[kRows][kUnrolledVectors];
    HWY_UNROLL(4)
    for (std::size_t m = 0; m < kRows; ++m)
      sums[m][0] = sums[m][1] = sums[m][2] = hn::Set(floats, biases[m]);
    for (std::size_t k = 0; k < depth; ++k) {
      const float* row = input + k * kPanelWidth + x;
      HWY_UNROLL(4)
      for (std::size_t m = 0; m < kRows; ++m) {
        const auto weight = hn::Set(floats, weights[m * depth + k]);
        HWY_UNROLL(3)
        for (std::size_t v = 0; v < kUnrolledVectors; ++v)
          sums[m][v] = hn::MulAdd(weight, hn::LoadU(floats, row + v * lanes), sums[m][v]);
      }
    }
    HWY_UNROLL(4)
    for (std::size_t m = 0; m < kRows; ++m) {
      HWY_UNROLL(3)
      for (std::size_t v = 0; v < kUnrolledVectors; ++v)
        hn::StoreU(sums[m][v], floats, output + m * stride + x + v * lanes);
    }
  }
}

void multiplyPanelOf(std::span<const float> weights, std::span<const float> biases,
                     const float* input, std::size_t width, float* output, std::size_t stride) {
  const std::size_t depth = weights.size() / biases.size();
  std::size_t m = 0;
  for (; m + kUnrolledRows <= biases.size(); m += kUnrolledRows)
    multiplyRows<kUnrolledRows>(&weights[m * depth], depth, &biases[m], input, width,
                                output + m * stride, stride);
  for (; m < biases.size(); ++m)
    multiplyRows<1>(&weights[m * depth], depth, &biases[m], input, width, output + m * stride,
                    stride);
}

void sumTapsOf(const float* weights, std::span<const int> offsets, float bias, const float* input,
               std::size_t count, float* output) {
  // This many independent sums hide the latency of a multiply-add.
  constexpr std::size_t kVectors = 6;
  const hn::ScalableTag<float> floats;
  const std::size_t lanes = hn::Lanes(floats);
  for (std::size_t x = 0; x < count; x += kVectors * lanes) {
    hn::Vec<decltype(floats)> sums[kVectors];
    HWY_UNROLL(6)
    for (std::size_t v = 0; v < kVectors; ++v) sums[v] = hn::Set(floats, bias);
    for (std::size_t k = 0; k < offsets.size(); ++k) {
      const auto weight = hn::Set(floats, weights[k]);
      const float* tap = input + offsets[k] + x;
      HWY_UNROLL(6)
      for (std::size_t v = 0; v < kVectors; ++v)
        sums[v] = hn::MulAdd(weight, hn::LoadU(floats, tap + v * lanes), sums[v]);
    }
    HWY_UNROLL(6)
    for (std::size_t v = 0; v < kVectors; ++v) hn::StoreU(sums[v], floats, output + x + v * lanes);
  }
}

}  // namespace xbin::networks::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace xbin::networks {

HWY_EXPORT(multiplyPanelOf);
HWY_EXPORT(sumTapsOf);

void multiplyPanel(std::span<const float> weights, std::span<const float> biases,
                   const float* input, std::size_t width, float* output, std::size_t stride) {
  XBINOMIAL_DISPATCH(float, multiplyPanelOf)(weights, biases, input, width, output, stride);
}

void sumTaps(const float* weights, std::span<const int> offsets, float bias, const float* input,
             std::size_t count, float* output) {
  XBINOMIAL_DISPATCH(float, sumTapsOf)(weights, offsets, bias, input, count, output);
}

}  // namespace xbin::networks
#endif
