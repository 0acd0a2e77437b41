// Hands a step to its kernel, for the vertical and the horizontal pass alike.
#pragma once

#include "common/arena.hpp"
#include "kernels/steps/step_kernels.hpp"
#include "plan/step.hpp"

namespace xbin {

/// Allocates the scratch rows of a BoxFilter step. For other kinds, it returns an empty state.
template <class T>
BoxFilterState<T> boxFilterStateFor(Arena& arena, const Step& step, std::size_t length,
                                    std::size_t pitch) {
  if (step.kind != Step::Kind::BoxFilter) return {};
  const std::uint64_t samples =
      kIsFixed<T> ? 2 * padded<T>(length) : std::uint64_t{pitch} * (step.boxFilter.width + 1);
  return {arena.array<T>(samples), pitch, 0, true};
}

/// Runs any step but a recursive one. `first` is the index of the batch's first output.
template <class In, class Out, class T = WorkType<In, Out>>
void applyStep(const Step& step, int first, const RowBatch<In, Out>& rows,
               BoxFilterState<T> state) {
  const StepKernels<In, Out>& kernels = stepKernels<In, Out>(step.fuses);
  if (step.kind == Step::Kind::Convolve) {
    kernels.convolve(step.taps<T>(), rows);
  } else if (step.kind == Step::Kind::Decimate) {
    kernels.decimate(step.taps<T>(), rows);
  } else if (step.kind == Step::Kind::Interpolate) {
    kernels.interpolate(step.taps<T>(), floorMod(first + step.before, step.factor), rows);
  } else if (step.kind == Step::Kind::Fold) {
    kernels.fold(step.taps<T>(), first + step.before, rows);
  } else {
    // The kernel's prefix and suffix sums restart at multiples of the width, so that the result
    // does not depend on where a band begins.
    state.phase = floorMod(first, step.boxFilter.width);
    kernels.boxFilter(step.boxFilter, state, rows);
  }
}

}  // namespace xbin
