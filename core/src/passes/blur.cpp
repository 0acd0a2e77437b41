// Plans a blur, and says what it reads and which numbers suit it.
#include "passes/blur.hpp"

#include "plan/turn.hpp"

namespace xbin {
namespace {

/// Each tap rounds to 1/256 of a level. Gains multiply that, and a half-covered pixel has one of 2.
constexpr int kLongestFixedKernel = 129;
constexpr double kLargestFixedGain = 2.3;
constexpr double kLargestFixedGainOutside = 5;

constexpr int kLongestFloatKernel = 257;

template <class Test>
bool anyStep(const Axis& x, const Axis& y, const Test& test) {
  return std::any_of(x.steps.begin(), x.steps.end(), test) ||
         std::any_of(y.steps.begin(), y.steps.end(), test);
}

}  // namespace

Blur::Blur(AxisCache& cache, const BlurSpec& spec)
    : area_(spec.area),
      horizontal_{spec.width, spec.params.border},
      vertical_{spec.height, spec.params.border},
      isPlainBytes_(spec.accuracy <= Accuracy::ByteSlopes && !spec.weighted) {
  Shear shear = shearOf(spec.params);
  Method method = spec.params.method;
  const bool turned = shear.slope != 0;
  if (turned) {
    TurnPlan plan = planTurn(spec.params, spec.width, spec.height);
    shear = plan.shear;
    method = plan.method;
    if (plan.resampling[0].factor > 1)
      resampling_ = std::make_shared<std::array<Resampling, 2>>(std::move(plan.resampling));
  }
  AxisSpec x = {shear.sigmaX,  method,        spec.params.degree,
                spec.accuracy, spec.integers, spec.radii[0]};
  AxisSpec y = x;
  y.sigma = shear.sigmaY;
  y.radius = spec.radii[1];
  x.horizontal = true;

  if (turned) {
    y.longRows = y.sigma > spec.height;
    x_ = cache.get(x);
    y_ = cache.get(y);
    // Each strip of a shrunken image would shrink it all over again.
    strips_.shear = shear;
    const Area area = shearedArea();
    strips_ = Strips(shear, area,
                     resampling_ ? area.rows.size() : stripHeight(shear.slope, area, y_->reach),
                     x_->reach, y_->reach);
    return;
  }

  const bool normalize = spec.params.border == Border::Normalize;
  const bool gains = normalize && !spec.weighted;
  x.extent = horizontal_;
  y.extent = vertical_;
  // Gains for the whole image serve every area of it, and so stay in the cache.
  x_ = cache.get(x, gains ? area_.columns.joined(horizontal_.inside()) : Range{});
  y_ = cache.get(y, gains ? area_.rows.joined(vertical_.inside()) : Range{});
  // Without a blur, no weight reaches past the image: take the limit of a narrow one.
  if (normalize && x_->steps.empty()) horizontal_.border = Border::Replicate;
  if (normalize && y_->steps.empty()) vertical_.border = Border::Replicate;
  // Differences magnify errors most. Gains make them a seam along the border, once it is sharpened.
  const int magnification = spec.accuracy == Accuracy::ByteSlopes ? 20 : x_->gains.empty() ? 1 : 8;
  if (isPlainBytes_ && beginsWith(*y_, Step::Kind::Convolve))
    small_ = cache.smallTaps(x_, y_, magnification);
}

Range Blur::shrunkenColumns() const {
  // Shifting a row and shifting it back each reach two pixels at most.
  const int reach = x_->reach + static_cast<int>(std::abs(strips_.shear.slope) * y_->reach) + 4;
  return inputsOf((*resampling_)[0].up, area_.columns).grown(reach);
}

Area Blur::shearedArea() const {
  if (!resampling_) return area_;
  const auto& [x, y] = *resampling_;
  return {inputsOf(x.up, area_.columns).moved(-shrunkenColumns().begin),
          inputsOf(y.up, area_.rows)};
}

Range Blur::sourceColumns() const {
  if (resampling_)
    return horizontal_.sourcesOf(inputsOf((*resampling_)[0].down, shrunkenColumns()));
  return horizontal_.sourcesOf(isTurned() ? strips_.imageColumns
                                          : inputsOf(x_->steps, area_.columns));
}

Range Blur::sourceRows(Range rows) const {
  if (isRecursive()) rows = area_.rows;
  if (isTurned()) return rows.grown(reach());
  const Range read = inputsOf(y_->steps, rows);
  // BorderRows may take what lies above the image from as far below its top.
  return firstDecimation() == nullptr ? read
                                      : Range{read.begin, std::max(read.end, 1 - read.begin)};
}

int Blur::reach() const {
  if (!resampling_) return y_->reach;
  // The steps at each end span a few of the small image's pixels.
  constexpr int kBothEnds = 8;
  return (y_->reach + kBothEnds) * (*resampling_)[1].factor;
}

bool Blur::readsBack() const {
  return isTurned() || !(y_->steps.empty() || beginsWith(*y_, Step::Kind::Decimate));
}

int Blur::firstUnread(int y) const {
  const std::span steps = y_->steps;
  if (steps.empty()) return y;
  const int next = inputsOf(steps.subspan(1), {y - 1, y}).end;
  return steps[0].inputsOf({next, next + 1}).begin;
}

const Step* Blur::lastInterpolation() const {
  if (isTurned() || y_->steps.empty() || !y_->gains.empty()) return nullptr;
  const Step& last = y_->steps.back();
  return last.kind == Step::Kind::Interpolate && last.size <= 4 ? &last : nullptr;
}

bool Blur::fitsFixed() const {
  return std::max(x_->largestGain, y_->largestGain) <= kLargestFixedGain &&
         std::max(x_->largestGainOutside, y_->largestGainOutside) <= kLargestFixedGainOutside &&
         longestConvolution() <= kLongestFixedKernel && !isEndless();
}

int Blur::longestConvolution() const {
  int longest = 1;
  for (const Axis* axis : {x_.get(), y_.get()}) {
    for (const Step& step : axis->steps) {
      if (step.kind == Step::Kind::Convolve) longest = std::max(longest, step.size);
    }
  }
  return longest;
}

bool Blur::needsDouble() const {
  return anyStep(*x_, *y_, [](const Step& step) {
    return step.kind == Step::Kind::Recursive ? step.poles.slow : step.size > kLongestFloatKernel;
  });
}

}  // namespace xbin
