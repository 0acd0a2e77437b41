// Plans the two axes of a blur, whether it is upright, sheared or on a lattice.
#include "route/blur.hpp"

#include "route/rotation.hpp"

namespace xbin {
namespace {

std::shared_ptr<const AxisPlan> axisWithRadiusOf(const LatticeSteps& steps, int index) {
  auto axis = std::make_shared<AxisPlan>();
  for (const LatticeStep& step : steps) axis->radius += radiusOf(step.offsets).at(index);
  return axis;
}

}  // namespace

Blur::Blur(AxisCache& cache, const Source& source, const Budget& budget, const Area& outputs,
           const Area& whole)
    : area(outputs),
      covered(outputs),
      horizontal{source.plane.area.columns.end, source.params.border},
      vertical{source.plane.area.rows.end, source.params.border} {
  const Params& params = source.params;
  const bool fuses = source.plane.format.depth != Depth::U8;
  if (isThinAndRotated(params)) {
    lattice = std::make_shared<LatticeSteps>(planLattice(params, fuses));
    x = axisWithRadiusOf(*lattice, 0);
    y = axisWithRadiusOf(*lattice, 1);
    return;
  }
  RotationPlan rotation = {{}, shearOf(params), params.method};
  if (rotation.shear.slope != 0) rotation = planRotation(params, horizontal.size, vertical.size);
  const Shear& shear = rotation.shear;
  AxisSpec specX = {
      shear.sigmaX,   rotation.method, params.degree, &budget, isInteger(source.plane.format.depth),
      source.radii[0]};
  specX.fuses = fuses;
  AxisSpec specY = specX;
  specY.sigma = shear.sigmaY;
  specY.radius = source.radii[1];
  specX.horizontal = true;
  specX.anyOrder = fuses && !source.isWeighted();

  if (shear.slope != 0) {
    specY.longRows = specY.sigma > vertical.size;
    x = cache.get(specX);
    specY.isOnlyAxis = x->steps.empty();
    y = cache.get(specY);
    strips.shear = shear;
    covered.rows = whole.rows;
    if (rotation.resampling[0].factor > 1 || isRecursive()) covered = whole;
    Area sheared = covered;
    int height = stripHeight(shear.slope, whole, y->radius);
    if (rotation.resampling[0].factor > 1) {
      resampling = std::make_shared<std::array<Resampling, 2>>(std::move(rotation.resampling));
      sheared = {inputsOf((*resampling)[0].interpolations, covered.columns)
                     .moved(-downsampledColumns().begin),
                 inputsOf((*resampling)[1].interpolations, covered.rows)};
      // There is only one strip, because each strip would downsample the image again.
      height = sheared.rows.size();
    }
    strips = ShearedStrips(shear, sheared, height, x->radius, y->radius);
    return;
  }

  const bool normalizes = params.border == Border::Normalize;
  const bool hasGains = normalizes && !source.isDivided();
  specX.borderedAxis = horizontal;
  specY.borderedAxis = vertical;
  // Gains for the whole image serve every area of it, and so stay in the cache.
  x = cache.get(specX, hasGains ? whole.columns.joined(horizontal.inside()) : Range{});
  specY.isOnlyAxis = x->steps.empty();
  y = cache.get(specY, hasGains ? whole.rows.joined(vertical.inside()) : Range{});
  if (isRecursive()) covered = whole;
  // An axis without a blur carries no weight past the image, so there is nothing to normalize by.
  // As sigma goes to zero, a normalized border tends to a replicated one, which is used instead.
  if (normalizes && x->steps.empty()) horizontal.border = Border::Replicate;
  if (normalizes && y->steps.empty()) vertical.border = Border::Replicate;
}

Range Blur::downsampledColumns() const {
  // The shear and its inverse each read at most two pixels further.
  const int margin = x->radius + static_cast<int>(std::abs(strips.shear.slope) * y->radius) + 4;
  return inputsOf((*resampling)[0].interpolations, covered.columns).grown(margin);
}

Range Blur::sourceColumns() const {
  if (resampling)
    return horizontal.sourcesOf(inputsOf((*resampling)[0].decimations, downsampledColumns()));
  if (lattice) return horizontal.sourcesOf(covered.columns.grown(x->radius));
  return horizontal.sourcesOf(isSheared() ? strips.imageColumns
                                          : inputsOf(x->steps, covered.columns));
}

Range Blur::sourceRows(Range rows) const {
  if (y->beginsWith(Step::Kind::Recursive)) rows = covered.rows;
  return isRotated() ? rows.grown(radius()) : inputsOf(y->steps, rows);
}

int Blur::radius() const {
  if (!resampling) return y->radius;
  // The decimations and the interpolations each span a few pixels of the downsampled image.
  constexpr int kBothEnds = 8;
  return (y->radius + kBothEnds) * (*resampling)[1].factor;
}

}  // namespace xbin
