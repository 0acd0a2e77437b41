#include "plan/stage.hpp"

#include <numeric>

namespace xbin {
namespace {

using Kind = Stage::Kind;

/// Far into a border, the outputs of a decimation repeat as the border does. So if most of them lie
/// there, only one round is computed, and the rest is the border of that.
void addDecimation(Stages& stages, Stage stage) {
  const Step& step = stage.steps[0];
  const Extent extent = stage.extent;
  const Range columns = stage.columns;
  const std::int64_t round = std::lcm<std::int64_t>(extent.period(), step.factor) / step.factor;
  const Range around = coarsened(Range{0, extent.size}.grown(step.size + step.factor), step.factor);
  if (extent.size == 0 || std::max<std::int64_t>(round, around.size()) > columns.size() / 2 ||
      !columns.contains(around))
    return stages.push_back(stage);
  stage.columns = round > 0 ? Range{0, static_cast<int>(round)} : around;
  const Extent repeated = {stage.columns.size(), round > 0 ? Border::Wrap : Border::Replicate};
  stages.insert(stages.end(),
                {stage, {Kind::Border, {}, repeated, columns.moved(-stage.columns.begin)}});
}

}  // namespace

Offset reachOf(std::span<const Offset> offsets) {
  Offset reach = {};
  for (const auto& [x, y] : offsets)
    reach = {std::max(reach[0], std::abs(x)), std::max(reach[1], std::abs(y))};
  return reach;
}

void addAcross(Stages& stages, std::span<const Step> steps, Extent extent, Range columns) {
  if (steps.empty() && !extent.inside().contains(columns))
    stages.push_back({Kind::Border, {}, extent, columns});
  if (!steps.empty() &&
      (steps[0].kind == Step::Kind::Box || steps[0].kind == Step::Kind::Recursive))
    return stages.push_back({Kind::Transposed, steps, extent, columns});
  for (std::size_t i = 0; i < steps.size(); ++i) {
    Stage stage = {Kind::Segments, steps.subspan(i, 1), i == 0 ? extent : Extent{},
                   inputsOf(steps.subspan(i + 1), columns)};
    if (steps[i].kind == Step::Kind::Convolve) stage.kind = Kind::Along;
    if (steps[i].kind == Step::Kind::Fold) stage.kind = Kind::Transposed;
    steps[i].kind == Step::Kind::Decimate ? addDecimation(stages, stage) : stages.push_back(stage);
  }
}

}  // namespace xbin
