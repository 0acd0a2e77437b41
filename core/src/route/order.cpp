// Puts a blur's steps in order, so that each runs where the image is smallest. The vertical axis is
// decimated first and interpolated last.
#include "route/blur.hpp"
#include "route/horizontal.hpp"

namespace xbin {
namespace {

using Kind = Stage::Kind;

/// `border` is given only for a rotated blur. It lets a first decimation skip the rows that read
/// nothing but a constant border.
void addVertical(Stages& stages, std::span<const Step> steps, BorderedAxis border = {}) {
  for (const Step& step : steps) {
    const bool skips = step.kind == Step::Kind::Decimate && border.hasConstantBorder();
    const Kind kind = step.kind == Step::Kind::Recursive ? Kind::Recursion
                      : skips                            ? Kind::VerticalInside
                                                         : Kind::Vertical;
    stages.push_back({kind, {&step, 1}, std::exchange(border, {})});
  }
}

void addAxes(Stages& stages, const Blur& blur, BorderedAxis horizontal, BorderedAxis vertical,
             Range columns) {
  std::span<const Step> stepsX = blur.x->steps;
  const std::span<const Step> stepsY = blur.y->steps;
  const auto countOf = [&](Step::Kind kind) -> std::size_t {
    return std::count_if(stepsY.begin(), stepsY.end(),
                         [&](const Step& step) { return step.kind == kind; });
  };
  // The first vertical step comes first whatever its kind, since it can read the image directly.
  const std::size_t early =
      std::min(std::max<std::size_t>(countOf(Step::Kind::Decimate), 1), stepsY.size());
  const std::size_t late = countOf(Step::Kind::Interpolate);
  addVertical(stages, stepsY.first(early), vertical);
  if (blur.x->beginsWith(Step::Kind::Decimate)) {
    const std::span decimations = stepsX.first(stepsX.size() / 2);
    stepsX = stepsX.subspan(decimations.size());
    addHorizontal(stages, decimations, std::exchange(horizontal, {}), inputsOf(stepsX, columns));
  }
  addVertical(stages, stepsY.subspan(early, stepsY.size() - early - late));
  addHorizontal(stages, stepsX, horizontal, columns);
  if (!blur.x->gains.empty()) stages.push_back({.kind = Kind::ColumnGains, .columns = columns});
  addVertical(stages, stepsY.last(late));
  if (!blur.y->gains.empty()) stages.push_back({Kind::RowGains});
}

void addSheared(Stages& stages, const Blur& blur, BorderedAxis horizontal, BorderedAxis vertical,
                Range supplied) {
  const Range outputs = blur.strips.outputs;
  stages.push_back({Kind::Shear, {}, horizontal, inputsOf(blur.x->steps, outputs), supplied});
  addAxes(stages, blur, {}, vertical, outputs);
  stages.push_back({Kind::Unshear});
}

}  // namespace

Stages stagesOf(const Blur& blur) {
  Stages stages;
  stages.reserve(8);
  const Range columns = blur.covered.columns;
  if (blur.resampling) {
    const auto& [x, y] = *blur.resampling;
    addVertical(stages, y.decimations, blur.vertical);
    addHorizontal(stages, x.decimations, blur.horizontal, blur.downsampledColumns());
    // The corners of a sheared strip lie outside the support of every output, so any border will do
    // there.
    const BorderedAxis downsampled = {blur.downsampledColumns().size(), Border::Constant};
    addSheared(stages, blur, downsampled, {}, downsampled.inside());
    addHorizontal(stages, x.interpolations, {}, columns);
    addVertical(stages, y.interpolations);
  } else if (blur.lattice) {
    addHorizontal(stages, {}, blur.horizontal, columns.grown(blur.x->radius));
    for (const auto& [step, offsets] : *blur.lattice)
      stages.push_back({.kind = Kind::Lattice, .steps = {&step, 1}, .offsets = offsets});
  } else if (blur.isSheared()) {
    addSheared(stages, blur, blur.horizontal, blur.vertical, blur.sourceColumns());
  } else {
    addAxes(stages, blur, blur.horizontal, {}, columns);
  }
  if (columns != blur.area.columns)
    stages.push_back({Kind::Crop, {}, {}, blur.area.columns, columns});
  return stages;
}

}  // namespace xbin
