// Compiles the pixel kernels once for each instruction set, and picks one at run time.
#include "kernels/pixels/pixel_kernels.hpp"

#include <algorithm>
#include <cstring>
#include <tuple>

#include "kernels/lanes/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/pixels/pixel_kernels.cpp"
#include <hwy/foreach_target.h>

#include "kernels/pixels/convert-inl.h"
#include "kernels/pixels/edges-inl.h"
#include "kernels/pixels/mix-inl.h"
#include "kernels/pixels/sharpen-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

template <class T>
constexpr PixelKernels<T> makePixelKernels(decltype(PixelKernels<T>::edges) edges) {
  return {mix<T>,
          amplify<T>,
          split<T>,
          upsample<T>,
          sharpen<T>,
          sharpenWithin<T>,
          extremesOfThree<Stored<T>>,
          edges};
}

template <class Real>
constexpr RealKernels<Real> makeRealKernels() {
  if constexpr (kHasVectors<Real>) {
    return {makePixelKernels<Real>(realEdges<Real>), loadRow<Real>, storeRow<Real>};
  } else {
    return {};
  }
}

const char* targetName() { return hwy::TargetName(HWY_TARGET); }

const auto* allPixelKernels() {
  static constexpr std::tuple kAll = {
      ByteKernels{makePixelKernels<Fixed>(fixedEdges<Fixed>), widen, narrow, unpack, pack,
                  deinterleave, interleave, fixedEdges<std::uint8_t>, demote, differing,
                  multiplyMatrices},
      makeRealKernels<float>(), makeRealKernels<double>()};
  return &kAll;
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace xbin {

HWY_EXPORT(allPixelKernels);
HWY_EXPORT(targetName);

const char* instructionSet() { return XBINOMIAL_DISPATCH(Fixed, targetName)(); }

const ByteKernels& byteKernels() {
  return std::get<ByteKernels>(*XBINOMIAL_DISPATCH(Fixed, allPixelKernels)());
}

template <class Real>
const RealKernels<Real>& realKernels() {
  return std::get<RealKernels<Real>>(*XBINOMIAL_DISPATCH(Real, allPixelKernels)());
}

template const RealKernels<float>& realKernels();
template const RealKernels<double>& realKernels();

}  // namespace xbin
#endif
