// Compiles the step kernels once for each instruction set, and picks one at run time.
#include "kernels/steps/step_kernels.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "kernels/lanes/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/steps/step_kernels.cpp"
#include <hwy/foreach_target.h>

#include "kernels/steps/box_filter-inl.h"
#include "kernels/steps/convolve-inl.h"
#include "kernels/steps/fold-inl.h"
#include "kernels/steps/horizontal-inl.h"
#include "kernels/steps/interpolate-inl.h"
#include "kernels/steps/recurse-inl.h"
#include "kernels/steps/transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

template <bool kFuses, class In, class Out>
constexpr StepKernels<In, Out> makeStepKernels() {
  using T = WorkType<In, Out>;
  StepKernels<In, Out> kernels = {};
  if constexpr (std::is_same_v<Out, T> && kHasVectors<T>) {
    kernels.convolve = convolve<kFuses, In, Out>;
    kernels.decimate = decimate<kFuses, In, Out>;
    if constexpr (kIsFixed<T>) {
      kernels.boxFilter = fixedBoxFilter<In>;
      if constexpr (sizeof(In) == 1) kernels.decimatePacked = decimatePacked;
    } else if constexpr (std::is_same_v<In, T>) {
      kernels.boxFilter = realBoxFilter<T>;
      kernels.recurse = recurse<T>;
    }
  }
  if constexpr (std::is_same_v<In, T> && kHasVectors<T>) {
    kernels.interpolate = interpolate<kFuses, In, Out>;
    if constexpr (sizeof(Out) == 1) kernels.interpolatePacked = interpolatePacked;
    if constexpr (std::is_same_v<T, float>) kernels.interpolateWords = interpolateWords<kFuses>;
    if constexpr (std::is_same_v<Out, T>) {
      kernels.convolveHorizontally = convolveHorizontally<kFuses, T>;
      kernels.fold = fold<T>;
    }
    kernels.toColumns = toColumns<T>;
    kernels.toRows = toRows<T>;
  }
  return kernels;
}

/// Returns the unfused and the fused kernels. They differ only for float results whose input is not
/// bytes, and only on the instruction sets where fusing was measured to be quicker.
template <class In, class Out>
constexpr std::array<StepKernels<In, Out>, 2> bothStepKernels() {
  constexpr bool kFuses = kHasFusedMultiplyAdd && std::is_same_v<Out, float> && sizeof(In) > 1;
  return {makeStepKernels<false, In, Out>(), makeStepKernels<kFuses, In, Out>()};
}

const auto* allStepKernels() {
  static constexpr std::tuple kAll = {
      bothStepKernels<std::uint8_t, Fixed>(), bothStepKernels<Fixed, Fixed>(),
      bothStepKernels<Fixed, std::uint8_t>(), bothStepKernels<float, float>(),
      bothStepKernels<double, double>(),      bothStepKernels<std::uint8_t, float>(),
      bothStepKernels<std::uint16_t, float>()};
  return &kAll;
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace xbin {

HWY_EXPORT(allStepKernels);

template <class In, class Out>
const StepKernels<In, Out>& stepKernels(bool fused) {
  return std::get<std::array<StepKernels<In, Out>, 2>>(
      *XBINOMIAL_DISPATCH(In, allStepKernels)())[fused];
}

template const StepKernels<std::uint8_t, Fixed>& stepKernels(bool);
template const StepKernels<Fixed, Fixed>& stepKernels(bool);
template const StepKernels<Fixed, std::uint8_t>& stepKernels(bool);
template const StepKernels<std::uint8_t, float>& stepKernels(bool);
template const StepKernels<std::uint16_t, float>& stepKernels(bool);
template const StepKernels<float, float>& stepKernels(bool);
template const StepKernels<double, double>& stepKernels(bool);

}  // namespace xbin
#endif
