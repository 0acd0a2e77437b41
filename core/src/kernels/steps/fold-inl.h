// The kernel of a fold, a step in which each output row has its own taps over all the input rows:
//
//     out[y] = the sum of taps.values[(first + y) * taps.size + i] * in[i]
//
// The taps include the border's copies of each sample, so no border is read.
#if defined(XBINOMIAL_FOLD_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_FOLD_INL_H_
#undef XBINOMIAL_FOLD_INL_H_
#else
#define XBINOMIAL_FOLD_INL_H_
#endif

#include "kernels/lanes/wide-inl.h"
#include "kernels/steps/step_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

template <class T>
void fold(const Taps<T>& taps, int first, const RowBatch<T, T>& rows) {
  forEachVector<T>(rows.length, [&](std::size_t x) XBINOMIAL_LAMBDA {
    for (int y = 0; y < rows.count; ++y) {
      const Tap<T>* own = taps.values + (first + y) * taps.size;
      if constexpr (kIsFixed<T>) {
        // The taps are nearly equal, so rounding each product would err the same way each time. The
        // products are therefore summed exactly, and rounded once.
        WideSum sum;
        for (int i = 0; i < taps.size; ++i) sum.addProduct(load(rows.in[i] + x), own[i].copies[0]);
        store(withoutLowestBit(sum.times(splat<float>(1.0 / kFixedOne))), rows.out[y] + x);
      } else {
        Vec<T> sum = splat<T>(0);
        for (int i = 0; i < taps.size; ++i)
          sum = addWeighed(sum, load(rows.in[i] + x), broadcast(own[i]));
        store(sum, rows.out[y] + x);
      }
    }
  });
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
