// Chooses the stages that carry out the steps of a horizontal pass.
#pragma once

#include "passes/horizontal.hpp"
#include "plan/stage.hpp"

namespace xbin {

/// Adds the stages of a horizontal pass that makes `columns`. Their input must hold the columns
/// borderedAxis.sourcesOf(inputsOf(steps, columns)).
void addHorizontal(Stages& stages, std::span<const Step> steps, BorderedAxis borderedAxis,
                   Range columns);

/// Builds the streams of a horizontal pass on its own, outside any route.
template <class T>
Stream<T>& filterHorizontally(Arena& arena, std::span<const Step> steps, Stream<T>& input,
                              const RowLayout& layout) {
  Stages stages;
  addHorizontal(stages, steps, layout.borderedAxis, layout.columns);
  Stream<T>* stream = &input;
  for (const Stage& stage : stages)
    stream =
        &makeHorizontalStage(arena, stage, *stream,
                             {stage.borderedAxis, stage.columns, layout.channels, layout.outside});
  return *stream;
}

}  // namespace xbin
