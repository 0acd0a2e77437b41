// Puts a blur's steps in order. Each runs where the image is smallest: the vertical axis shrinks
// first and grows last.
#include "route/blur.hpp"
#include "route/horizontal.hpp"

namespace xbin {
namespace {

using Kind = Stage::Kind;

/// `border` is given only for a turned blur, so that a first decimation can skip constant rows.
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
  std::span<const Step> across = blur.x->steps;
  const std::span<const Step> down = blur.y->steps;
  const auto countOf = [&](Step::Kind kind) -> std::size_t {
    return std::count_if(down.begin(), down.end(),
                         [&](const Step& step) { return step.kind == kind; });
  };
  // The first vertical step leads whatever it is, since it can read the image where that lies.
  const std::size_t early =
      std::min(std::max<std::size_t>(countOf(Step::Kind::Decimate), 1), down.size());
  const std::size_t late = countOf(Step::Kind::Interpolate);
  addVertical(stages, down.first(early), vertical);
  if (blur.x->beginsWith(Step::Kind::Decimate)) {
    const std::span shrinking = across.first(across.size() / 2);
    across = across.subspan(shrinking.size());
    addHorizontal(stages, shrinking, std::exchange(horizontal, {}), inputsOf(across, columns));
  }
  addVertical(stages, down.subspan(early, down.size() - early - late));
  addHorizontal(stages, across, horizontal, columns);
  if (!blur.x->gains.empty()) stages.push_back({.kind = Kind::ColumnGains, .columns = columns});
  addVertical(stages, down.last(late));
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
    addVertical(stages, y.down, blur.vertical);
    addHorizontal(stages, x.down, blur.horizontal, blur.downsampledColumns());
    // A strip's corners reach further than any output looks, so anything may stand there.
    const BorderedAxis downsampled = {blur.downsampledColumns().size(), Border::Constant};
    addSheared(stages, blur, downsampled, {}, downsampled.inside());
    addHorizontal(stages, x.up, {}, columns);
    addVertical(stages, y.up);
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
