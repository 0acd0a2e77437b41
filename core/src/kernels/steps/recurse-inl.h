// The kernel for one direction of the recursive filter.
#if defined(XBINOMIAL_RECURSE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_RECURSE_INL_H_
#undef XBINOMIAL_RECURSE_INL_H_
#else
#define XBINOMIAL_RECURSE_INL_H_
#endif

#include "kernels/lanes/lanes-inl.h"
#include "kernels/steps/step_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// For each pole p, the state is lag = average - in, where average is the input's exponential
/// moving average with that pole:
///
///     lag[y] = p * (lag[y - 1] + in[y - 1] - in[y] + nudge)
///     out[y] = base[y] + realGain * lag + pairGainRe * lagRe + pairGainIm * lagIm
///
/// `lag` belongs to the real pole, and lagRe + i * lagIm to the complex one. Unlike the average
/// itself, the lag stays precise for poles near one, and without a nudge it is exactly zero on flat
/// input. The four rows of the state hold the previous input, lag, lagRe and lagIm.
template <class T>
void recurse(const Poles& poles, const Recursion<T>& given) {
  const Recursion<T> recursion = given;
  const std::size_t length = recursion.rows.length;
  const Vec<T> real = splat<T>(poles.real);
  const Vec<T> pairRe = splat<T>(poles.pairRe);
  const Vec<T> pairIm = splat<T>(poles.pairIm);
  const Vec<T> realGain = splat<T>(poles.realGain);
  const Vec<T> pairGainRe = splat<T>(poles.pairGainRe);
  const Vec<T> pairGainIm = splat<T>(poles.pairGainIm);
  const Vec<T> nudge = splat<T>(poles.nudge);
  const Vec<T> zero = splat<T>(0);

  forEachVector<T>(length, [&](std::size_t x) XBINOMIAL_LAMBDA {
    T* state = recursion.state + x;
    Vec<T> previous = load(recursion.fresh ? recursion.rows.in[0] + x : state);
    Vec<T> lag = recursion.fresh ? zero : load(state + length);
    Vec<T> lagRe = recursion.fresh ? zero : load(state + 2 * length);
    Vec<T> lagIm = recursion.fresh ? zero : load(state + 3 * length);
    for (int y = 0; y != recursion.rows.count * recursion.direction; y += recursion.direction) {
      const Vec<T> input = load(recursion.rows.in[y] + x);
      const Vec<T> fall = hn::Add(hn::Sub(previous, input), nudge);
      previous = input;
      lag = hn::Mul(hn::Add(lag, fall), real);
      const Vec<T> behind = hn::Add(lagRe, fall);
      lagRe = hn::Sub(hn::Mul(behind, pairRe), hn::Mul(lagIm, pairIm));
      lagIm = hn::Add(hn::Mul(behind, pairIm), hn::Mul(lagIm, pairRe));
      if (recursion.rows.out == nullptr) continue;

      // The first direction adds its lags to the input, and the second to the first's result.
      const Vec<T> base = recursion.add == nullptr ? input : load(recursion.add[y] + x);
      const Vec<T> pair = hn::Add(hn::Mul(lagRe, pairGainRe), hn::Mul(lagIm, pairGainIm));
      store(hn::Add(base, hn::Add(hn::Mul(lag, realGain), pair)), recursion.rows.out[y] + x);
    }
    if (recursion.settles) {
      const Vec<T> re = splat<T>(poles.settledRe);
      const Vec<T> im = splat<T>(poles.settledIm);
      lag = hn::Mul(lag, splat<T>(poles.settledReal));
      const Vec<T> rotatedRe = hn::Sub(hn::Mul(lagRe, re), hn::Mul(lagIm, im));
      lagIm = hn::Add(hn::Mul(lagRe, im), hn::Mul(lagIm, re));
      lagRe = rotatedRe;
    }
    store(previous, state);
    store(lag, state + length);
    store(lagRe, state + 2 * length);
    store(lagIm, state + 3 * length);
  });
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
