// Implements the choice of horizontal stages.
#include "route/horizontal.hpp"

#include <numeric>

namespace xbin {
namespace {

using Kind = Stage::Kind;

/// Adds a decimation. Far into a border, its outputs are periodic or constant, as the border is. So
/// if most of them lie there, only one period is computed or, if there is no period, only the
/// outputs around the image. A border stage then continues those.
void addDecimation(Stages& stages, Stage stage) {
  const Step& step = stage.steps[0];
  const BorderedAxis borderedAxis = stage.borderedAxis;
  const Range columns = stage.columns;
  const std::int64_t outputPeriod =
      std::lcm<std::int64_t>(borderedAxis.period(), step.factor) / step.factor;
  const Range around =
      coarsened(Range{0, borderedAxis.size}.grown(step.size + step.factor), step.factor);
  const bool isMostlyBorder =
      borderedAxis.size > 0 && columns.contains(around) &&
      std::max<std::int64_t>(outputPeriod, around.size()) <= columns.size() / 2;
  if (!isMostlyBorder) return stages.push_back(stage);
  stage.columns = outputPeriod > 0 ? Range{0, static_cast<int>(outputPeriod)} : around;
  const BorderedAxis repeated = {stage.columns.size(),
                                 outputPeriod > 0 ? Border::Wrap : Border::Replicate};
  stages.insert(stages.end(),
                {stage, {Kind::Border, {}, repeated, columns.moved(-stage.columns.begin)}});
}

}  // namespace

void addHorizontal(Stages& stages, std::span<const Step> steps, BorderedAxis borderedAxis,
                   Range columns) {
  if (steps.empty() && !borderedAxis.inside().contains(columns))
    stages.push_back({Kind::Border, {}, borderedAxis, columns});
  if (!steps.empty() &&
      (steps[0].kind == Step::Kind::BoxFilter || steps[0].kind == Step::Kind::Recursive))
    return stages.push_back({Kind::Transposed, steps, borderedAxis, columns});
  for (std::size_t i = 0; i < steps.size(); ++i) {
    Stage stage = {Kind::Segments, steps.subspan(i, 1), i == 0 ? borderedAxis : BorderedAxis{},
                   inputsOf(steps.subspan(i + 1), columns)};
    if (steps[i].kind == Step::Kind::Convolve) stage.kind = Kind::Horizontal;
    if (steps[i].kind == Step::Kind::Fold) stage.kind = Kind::Transposed;
    steps[i].kind == Step::Kind::Decimate ? addDecimation(stages, stage) : stages.push_back(stage);
  }
}

}  // namespace xbin
