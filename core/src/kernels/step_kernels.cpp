// Compiles the step kernels once for each instruction set, and picks one at run time.
#include "kernels/step_kernels.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/step_kernels.cpp"
#include <hwy/foreach_target.h>

#include "kernels/along-inl.h"
#include "kernels/box-inl.h"
#include "kernels/convolve-inl.h"
#include "kernels/interpolate-inl.h"
#include "kernels/recurse-inl.h"
#include "kernels/running-inl.h"
#include "kernels/transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

template <class In, class Out>
constexpr StepKernels<In, Out> makeStepKernels() {
  using T = WorkType<In, Out>;
  StepKernels<In, Out> kernels = {};
  if constexpr (std::is_same_v<Out, T> && kHasVectors<T>) {
    kernels.convolve = convolve<In, Out>;
    kernels.decimate = decimate<In, Out>;
    if constexpr (kIsFixed<T>) {
      kernels.box = fixedBox<In>;
      if constexpr (sizeof(In) == 1) {
        kernels.decimateWoven = decimateWoven;
        kernels.decimateRunning = decimateRunning;
      }
    } else if constexpr (std::is_same_v<In, T>) {
      kernels.box = realBox<T>;
      kernels.recurse = recurse<T>;
    }
  }
  if constexpr (std::is_same_v<In, T> && kHasVectors<T>) {
    kernels.interpolate = interpolate<In, Out>;
    if constexpr (std::is_same_v<T, float>) kernels.interpolateWords = interpolateWords;
    if constexpr (kIsFixed<In> && kIsFixed<Out>) kernels.interpolateAlong = interpolateAlong;
    kernels.convolveAlong = convolveAlong<T, Out>;
    kernels.toColumns = toColumns<T>;
    kernels.toRows = toRows<T>;
  }
  return kernels;
}

const auto* allStepKernels() {
  static constexpr std::tuple kAll = {
      makeStepKernels<std::uint8_t, Fixed>(), makeStepKernels<Fixed, Fixed>(),
      makeStepKernels<Fixed, std::uint8_t>(), makeStepKernels<float, float>(),
      makeStepKernels<double, double>(),      makeStepKernels<std::uint8_t, float>(),
      makeStepKernels<std::uint16_t, float>()};
  return &kAll;
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace xbin {

HWY_EXPORT(allStepKernels);

template <class In, class Out>
const StepKernels<In, Out>& stepKernels() {
  return std::get<StepKernels<In, Out>>(*XBINOMIAL_DISPATCH(In, allStepKernels)());
}

template const StepKernels<std::uint8_t, Fixed>& stepKernels();
template const StepKernels<Fixed, Fixed>& stepKernels();
template const StepKernels<Fixed, std::uint8_t>& stepKernels();
template const StepKernels<std::uint8_t, float>& stepKernels();
template const StepKernels<std::uint16_t, float>& stepKernels();
template const StepKernels<float, float>& stepKernels();
template const StepKernels<double, double>& stepKernels();

}  // namespace xbin
#endif
