// Compiles the pixel kernels once for each instruction set, and picks one at run time.
#include "kernels/pixel_kernels.hpp"

#include <algorithm>
#include <cstring>
#include <tuple>

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/pixel_kernels.cpp"
#include <hwy/foreach_target.h>

#include "kernels/convert-inl.h"
#include "kernels/finish-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

template <class Real>
constexpr RealKernels<Real> makeRealKernels() {
  return {loadRow<Real>,  storeRow<Real>, mix<Real>,   amplify<Real>, split<Real>,   stretch<Real>,
          multiply<Real>, divide<Real>,   blend<Real>, paint<Real>,   sharpen<Real>, edges<Real>};
}

const auto* allPixelKernels() {
  static constexpr std::tuple kAll = {
      ByteKernels{widen, narrow, amplify<Fixed>, sharpen<Fixed>, matches}, makeRealKernels<float>(),
      makeRealKernels<double>()};
  return &kAll;
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace xbin {

HWY_EXPORT(allPixelKernels);

const ByteKernels& byteKernels() {
  return std::get<ByteKernels>(*HWY_DYNAMIC_DISPATCH(allPixelKernels)());
}

template <class Real>
const RealKernels<Real>& realKernels() {
  return std::get<RealKernels<Real>>(*HWY_DYNAMIC_DISPATCH(allPixelKernels)());
}

template const RealKernels<float>& realKernels();
template const RealKernels<double>& realKernels();

}  // namespace xbin
#endif
