// The chain of streams that carries out a planned blur.
#include "passes/blur.hpp"
#include "passes/border_rows.hpp"
#include "passes/byte_decimations.hpp"
#include "passes/gains.hpp"
#include "passes/small.hpp"
#include "passes/vertical.hpp"

namespace xbin {
namespace {

template <class T>
Stream<T>& verticalStep(Arena& arena, const Step& step, Stream<T>& input) {
  return arena.make<VerticalStep<Ring<T>, T>>(arena, step,
                                              Ring<T>(arena, input, spanOf(step, input.length())));
}

template <class T>
Stream<T>& verticalSteps(Arena& arena, std::span<const Step> steps, Stream<T>& input) {
  Stream<T>* stream = &input;
  for (const Step& step : steps) stream = &verticalStep(arena, step, *stream);
  return *stream;
}

/// The first step of a turned blur, most of whose rows may lie in the border.
template <class T>
Stream<T>& decimated(Arena& arena, const Step& step, Stream<T>& input, Extent vertical,
                     const RowLayout& layout) {
  Stream<T>& stream = verticalStep(arena, step, input);
  if (!vertical.hasConstantBorder()) return stream;
  return arena.make<ConstantBeyond<T>>(
      stream, step, vertical.size,
      patternRow<T>(arena, input.length(), layout.channels, layout.outside));
}

}  // namespace

template <class T>
Stream<T>& Blur::verticalRecursion(Arena& arena, Stream<T>& input, const Range& domain,
                                   int rows) const {
  if constexpr (!kIsFixed<T>) {
    if (isRecursive())
      return arena.make<VerticalRecursion<T>>(arena, y_->steps[0], input, domain, rows);
  }
  return input;
}

template <class T>
Stream<T>& Blur::alongAxes(Arena& arena, Stream<T>& input, std::size_t done,
                           const RowLayout& layout) const {
  Stream<T>* stream = &input;
  const auto addVerticalStep = [&] { stream = &verticalStep(arena, y_->steps[done++], *stream); };
  // Each step runs where the image is smallest: the vertical axis shrinks first and grows last.
  const auto nextIs = [&](Step::Kind kind) {
    return done < y_->steps.size() && y_->steps[done].kind == kind;
  };
  // The first step may already have read the image itself. Its place must not depend on that.
  if (done == 0 && !y_->steps.empty()) addVerticalStep();
  while (nextIs(Step::Kind::Decimate)) addVerticalStep();
  std::span<const Step> across = x_->steps;
  RowLayout rest = layout;
  if (beginsWith(*x_, Step::Kind::Decimate)) {
    const std::span shrinking = across.first(across.size() / 2);
    across = across.subspan(shrinking.size());
    stream = &filterHorizontally(arena, shrinking, *stream,
                                 layout.over(inputsOf(across, layout.columns)));
    rest.extent = {};
  }
  if (const Step* step = firstDecimation();
      step != nullptr && done == 1 && BorderRows<T>::repeats(*step, vertical_)) {
    const Range read = inputsOf(std::span(y_->steps).subspan(1), area_.rows);
    stream = &arena.make<BorderRows<T>>(arena, *stream, *step, vertical_, read.begin);
  }
  while (nextIs(Step::Kind::Convolve) || nextIs(Step::Kind::Box)) addVerticalStep();
  stream = &filterHorizontally(arena, across, *stream, rest);
  if (!x_->gains.empty())
    stream = &arena.make<ColumnGains<T>>(arena, *x_, *stream, area_.columns, layout.channels);
  while (done + leavesLastStep_ < y_->steps.size()) addVerticalStep();
  if (!y_->gains.empty()) stream = &arena.make<RowGains<T>>(arena, *y_, *stream);
  return *stream;
}

template <class T>
Stream<T>& Blur::alongShear(Arena& arena, Stream<T>& input, const RowLayout& source,
                            int band) const {
  Range& strip = arena.make<Range>();
  const RowLayout layout = {{}, strips_.outputs, source.channels, {}};
  Stream<T>& sheared = arena.make<Sheared<T>>(
      arena, strips_, strip, input, source.over(inputsOf(x_->steps, layout.columns)),
      resampling_ ? source.extent.inside() : sourceColumns());
  const bool decimates = beginsWith(*y_, Step::Kind::Decimate);
  Stream<T>& first =
      decimates
          ? decimated(arena, y_->steps[0], sheared, resampling_ ? Extent{} : vertical_, source)
          : verticalRecursion(arena, sheared, strip, std::min(band, strips_.height));
  Stream<T>& blurred = alongAxes(arena, first, decimates || isRecursive() ? 1 : 0, layout);
  return arena.make<Unsheared<T>>(arena, strips_, strip, blurred, shearedArea(), source.channels);
}

template <class T>
Stream<T>& Blur::apply(Arena& arena, Stream<T>& input, int channels, const PerChannel& outside,
                       int band) const {
  const RowLayout layout = {horizontal_, area_.columns, channels, outside};
  if (!isTurned())
    return alongAxes(arena, verticalRecursion(arena, input, area_.rows, band),
                     isRecursive() ? 1 : 0, layout);
  if (!resampling_) return alongShear(arena, input, layout, band);

  const auto& [x, y] = *resampling_;
  Stream<T>& low = y.down.empty()
                       ? input
                       : verticalSteps(arena, std::span(y.down).subspan(1),
                                       decimated(arena, y.down[0], input, vertical_, layout));
  Stream<T>& shrunken = filterHorizontally(arena, x.down, low, layout.over(shrunkenColumns()));
  // A strip's corners reach further than any output looks, so anything may stand there.
  Stream<T>& blurred = alongShear(
      arena, shrunken, {{shrunkenColumns().size(), Border::Constant}, {}, channels, {}}, band);
  return verticalSteps(arena, y.up,
                       filterHorizontally(arena, x.up, blurred, {{}, area_.columns, channels, {}}));
}

template Stream<Fixed>& Blur::apply(Arena&, Stream<Fixed>&, int, const PerChannel&, int) const;
template Stream<float>& Blur::apply(Arena&, Stream<float>&, int, const PerChannel&, int) const;
template Stream<double>& Blur::apply(Arena&, Stream<double>&, int, const PerChannel&, int) const;

Stream<Fixed>* Blur::inOneKernel(Arena& arena, const ImageRows& image,
                                 const RowLayout& layout) const {
  if (!small_) return nullptr;
  Stream<Fixed>& small =
      arena.make<SmallBlur>(arena, *small_, image, layout, x_->gains.empty() ? nullptr : x_.get());
  return y_->gains.empty() ? &small : &arena.make<RowGains<Fixed>>(arena, *y_, small);
}

Stream<Fixed>* Blur::byteDecimation(Arena& arena, const ImageRows& image,
                                    const PerChannel& outside) const {
  const Step* step = firstDecimation();
  if (step == nullptr) return nullptr;
  const std::size_t length = image.plane().samplesIn(image.columns());
  const auto window = [&](int span) {
    return ImageWindow<std::uint8_t>(arena, image, image.columns(), outside, span);
  };
  if (image.plane().sampleStep == 2 && length > kVectorLanes<Fixed>)
    return &arena.make<WovenDecimation>(*step, window(spanOf(*step, length)));
  if (image.plane().sampleStep == 1 && length >= kVectorBytes && isPlainBytes_ &&
      step->running.degree > 0)
    return &arena.make<RunningDecimation>(arena, *step,
                                          window(step->mostInputs(RunningDecimation::kBatch)));
  return nullptr;
}

template <class T>
Stream<T>& Blur::apply(Arena& arena, const ImageRows& image, const PerChannel& outside,
                       int band) const {
  const Plane& plane = image.plane();
  const RowLayout layout = {horizontal_, area_.columns, plane.channels, outside};
  if constexpr (kIsFixed<T>) {
    if (Stream<T>* small = plane.sampleStep == 1 ? inOneKernel(arena, image, layout) : nullptr)
      return *small;
    if (Stream<T>* decimated = byteDecimation(arena, image, outside))
      return alongAxes(arena, *decimated, 1, layout);
  }
  // A real box keeps sums for whole vectors, which the end of an image's row does not fill.
  const bool takesImage = beginsWith(*y_, Step::Kind::Convolve) ||
                          beginsWith(*y_, Step::Kind::Decimate) ||
                          (kIsFixed<T> && beginsWith(*y_, Step::Kind::Box));
  Stream<T>* first = nullptr;
  const auto tryWindow = [&]<class Sample>(Sample) {
    if (!takesImage || isTurned() || !isStoredAs<Sample, T>(plane, image.columns())) return;
    const ImageWindow<Sample> window(arena, image, image.columns(), outside,
                                     spanOf(y_->steps[0], plane.samplesIn(image.columns())));
    first = &arena.make<VerticalStep<ImageWindow<Sample>, T>>(arena, y_->steps[0], window);
  };
  tryWindow(Stored<T>{});
  if constexpr (std::is_same_v<T, float>) {
    tryWindow(std::uint8_t{});
    tryWindow(std::uint16_t{});
  }
  if (first != nullptr) return alongAxes(arena, *first, 1, layout);

  Stream<T>& pixels = arena.make<Pixels<T>>(arena, image, image.columns(), outside);
  return apply(arena, pixels, plane.channels, outside, band);
}

template <class T>
Stream<T>& Blur::applyToDecimated(Arena& arena, Stream<T>& input, int channels,
                                  const PerChannel& outside) const {
  return alongAxes(arena, input, 1, {horizontal_, area_.columns, channels, outside});
}

template Stream<Fixed>& Blur::applyToDecimated(Arena&, Stream<Fixed>&, int,
                                               const PerChannel&) const;
template Stream<float>& Blur::applyToDecimated(Arena&, Stream<float>&, int,
                                               const PerChannel&) const;
template Stream<Fixed>& Blur::apply(Arena&, const ImageRows&, const PerChannel&, int) const;
template Stream<float>& Blur::apply(Arena&, const ImageRows&, const PerChannel&, int) const;
template Stream<double>& Blur::apply(Arena&, const ImageRows&, const PerChannel&, int) const;

}  // namespace xbin
