// Compiles the weight kernels once for each instruction set, and picks one at run time.
#include "kernels/weights/weight_kernels.hpp"

#include <algorithm>
#include <tuple>

#include "kernels/lanes/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/weights/weight_kernels.cpp"
#include <hwy/foreach_target.h>

#include "kernels/weights/alpha-inl.h"
#include "kernels/weights/divide-inl.h"
#include "kernels/weights/interpolate_and_blend-inl.h"
#include "kernels/weights/mask_bytes-inl.h"
#include "kernels/weights/quantised_sigmas-inl.h"
#include "kernels/weights/weigh-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

template <class T>
constexpr WeightKernels<T> makeShared() {
  return {halve<T>, multiply<T>, divide<T>, blend<T>, paint<T>};
}

template <class T>
constexpr WeightKernelsOf<T> makeWeightKernels() {
  if constexpr (kIsFixed<T>) {
    return {makeShared<T>(),     decimateProducts, markLowWeight,       blendBytes,
            interpolateAndBlend, quantiseSigmas,   quantisedSigmaRange, blendWeights};
  } else if constexpr (kHasVectors<T>) {
    return {makeShared<T>(), premultiply<T>, unpremultiply<T>};
  } else {
    return {};
  }
}

const auto* allWeightKernels() {
  static constexpr std::tuple kAll = {makeWeightKernels<Fixed>(), makeWeightKernels<float>(),
                                      makeWeightKernels<double>()};
  return &kAll;
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace xbin {

HWY_EXPORT(allWeightKernels);

template <class T>
const WeightKernelsOf<T>& weightKernels() {
  return std::get<WeightKernelsOf<T>>(*XBINOMIAL_DISPATCH(T, allWeightKernels)());
}

template const WeightKernelsOf<Fixed>& weightKernels<Fixed>();
template const WeightKernelsOf<float>& weightKernels<float>();
template const WeightKernelsOf<double>& weightKernels<double>();

}  // namespace xbin
#endif
