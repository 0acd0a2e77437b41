// Builds the blurs of the products and of the weights, and the streams that divide them.
#include "chains/weighted.hpp"

#include "route/horizontal.hpp"
#include "weighting/alpha.hpp"
#include "weighting/decimated_products.hpp"
#include "weighting/masked_writer.hpp"

namespace xbin {
namespace {

/// A constant border counts fully under a mask, and not at all under a plane of alpha.
template <class T>
T weightOutside(const Source& source) {
  return source.hasConstantBorder() && !source.alpha ? kFullWeight<T> : 0;
}

template <class T>
Stream<T>& weightsOf(const ChainStart& start, Range columns) {
  const Source& source = start.route.source;
  const BorderedAxis vertical = start.route.blur.vertical;
  const T outside = weightOutside<T>(source);
  const auto rowsOf = [&](const Weights& weights) -> Stream<T>& {
    return start.arena.make<WeightRows<T>>(start.arena, weights, vertical, columns, outside);
  };
  if (source.alpha && source.mask)
    return start.arena.make<Product<T>>(start.arena, rowsOf(*source.alpha), rowsOf(*source.mask));
  return rowsOf(source.alpha ? *source.alpha : source.mask.value_or(kAllSelected));
}

template <class T>
Stream<T>& blurredWeights(const ChainStart& start, std::span<const Stage> stages) {
  Arena& arena = start.arena;
  const Route& route = start.route;
  const Range columns = route.blur.sourceColumns();
  const PerChannel outside = PerChannel::all(1.0 * weightOutside<T>(route.source) / kLevel<T>);
  if constexpr (kIsFixed<T>) {
    if (route.input == InputMode::MaskedImage && route.source.mask) {
      const auto& mask =
          arena.make<ImageRows>(route.source.mask->plane, route.blur.vertical, columns);
      return buildStages(stages.subspan(1), start,
                         makeVerticalStepOnImage<T, std::uint8_t>(arena, stages[0].steps[0], mask,
                                                                  columns, outside),
                         1, outside);
    }
  }
  return buildStages(stages, start, weightsOf<T>(start, columns), 1, outside);
}

template <class T>
Stream<T>& blurredProducts(const ChainStart& start, std::span<const Stage> stages) {
  Arena& arena = start.arena;
  const Route& route = start.route;
  const Source& source = route.source;
  const Range columns = route.blur.sourceColumns();
  if constexpr (kIsFixed<T>) {
    if (route.input == InputMode::MaskedImage && source.mask) {
      const Step& step = stages[0].steps[0];
      const auto& mask = arena.make<ImageRows>(source.mask->plane, route.blur.vertical, columns);
      auto& products = arena.make<DecimatedProducts>(
          arena, step, windowFor<std::uint8_t>(arena, step, start.image, columns, source.outside()),
          windowFor<std::uint8_t>(arena, step, mask, columns,
                                  PerChannel::all(source.hasConstantBorder() ? 255 : 0)));
      return buildStages<T>(stages.subspan(1), start, products, source.plane.channels,
                            source.outside());
    }
  }
  Stream<T>* pixels = &start.pixels<T>(columns);
  if constexpr (!kIsFixed<T>) {
    if (source.alphaChannel >= 0)
      pixels =
          &arena.make<Premultiplied<T>>(arena, *pixels, source.plane.channels, source.alphaChannel);
  }
  if (source.mask || source.alpha)
    pixels = &arena.make<Product<T>>(arena, *pixels, weightsOf<T>(start, columns));
  return buildStages(stages, start, *pixels, source.plane.channels, source.outside());
}

/// Returns the unfiltered pixels of the blur's area. Beyond a normalized border, those are the
/// nearest pixels of the image, unless it has alpha.
template <class Real>
Stream<Real>& unblurred(const ChainStart& start) {
  const Source& source = start.route.source;
  const Blur& blur = start.route.blur;
  RowLayout layout = {blur.horizontal, blur.area.columns, source.plane.channels, source.black};
  auto& pixels = start.arena.make<Pixels<Real>>(
      start.arena, start.image, layout.borderedAxis.sourcesOf(layout.columns), source.black);
  if (source.params.border == Border::Normalize && !source.hasAlpha()) {
    layout.borderedAxis.border = Border::Replicate;
    pixels.stayInside(blur.vertical);
  }
  return filterHorizontally(start.arena, {}, pixels, layout);
}

/// Returns the largest blurred alpha that counts as zero. Without this limit, the colour at the
/// very end of a filter kernel's tail would be that of a single pixel. The limit is 4e-6 of what an
/// opaque pixel contributes to its own blur, which is about opaque / (width(sigmaX) *
/// width(sigmaY)). Any visible pixel contributes far more to itself, even under a faint mask.
double faintestAlphaOf(const Source& source) {
  const auto width = [](double sigma) { return std::max(2.5 * sigma, 1.0); };
  const SampleFormat& format = source.plane.format;
  const double opaque = source.alphaChannel >= 0 && isInteger(format.depth) ? format.highest : 1;
  return 4e-6 * opaque / width(source.params.sigmaX) / width(source.params.sigmaY);
}

template <class Real>
Fallback<Real> fallbackOf(const ChainStart& start, bool dividesByAlpha) {
  Arena& arena = start.arena;
  const Source& source = start.route.source;
  if (!dividesByAlpha || !source.clearsTransparent)
    return {.original = &arena.make<RowReader<Real>>(arena, unblurred<Real>(start))};
  return {.weightThreshold = static_cast<Real>(faintestAlphaOf(source)),
          .constant = patternRow<Real>(arena, source.plane.samplesIn(start.route.area().columns),
                                       source.plane.channels, source.black)};
}

LowWeightPixels& lowWeightPixelsOf(const ChainStart& start) {
  Arena& arena = start.arena;
  const Route& route = start.route;
  const Range columns = route.area().columns;
  const std::span parts(arena.array<LowWeightPixels::Precise>(route.precise.size()),
                        route.precise.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Route& precise = route.precise[i];
    parts[i] = {precise.area().columns.moved(-columns.begin),
                &arena.make<FloatsAsFixed>(arena, weightedBlur<float>({start, precise})), 0};
  }
  auto& written = arena.make<WeightRows<Fixed>>(
      arena, route.source.blendWeights().value_or(kAllSelected), route.blur.vertical, columns,
      weightOutside<Fixed>(route.source));
  return arena.make<LowWeightPixels>(arena, written, route.source.plane.channels,
                                     route.lowWeightFraction, parts, route.radius);
}

}  // namespace

template <class T>
Stream<T>& weightedBlur(const ChainStart& start) {
  Arena& arena = start.arena;
  const Route& route = start.route;
  const Source& source = route.source;
  Stream<T>* result = &blurredProducts<T>(start, route.stages);
  if constexpr (kIsFixed<T>) {
    return arena.make<Quotient<T>>(arena, *result, blurredWeights<T>(start, route.stages),
                                   Fallback<T>{}, &lowWeightPixelsOf(start));
  } else {
    if (source.isDivided()) {
      // Under a mask alone, a pixel without weight is never shown.
      const bool needsFallback = source.alpha || !source.mask;
      result = &arena.make<Quotient<T>>(
          arena, *result, blurredWeights<T>(start, route.stages),
          needsFallback ? fallbackOf<T>(start, source.alpha.has_value()) : Fallback<T>{});
    }
    if (source.alphaChannel < 0) return *result;
    return arena.make<Unpremultiplied<T>>(*result, fallbackOf<T>(start, true),
                                          source.plane.channels, source.alphaChannel);
  }
}

Writer& maskedWriter(const ChainStart& start, Stream<Fixed>& base, const Plane& destination) {
  const Stages& stages = start.route.stages;
  const std::span allButLast = std::span(stages).first(stages.size() - 1);
  return start.arena.make<MaskedWriter>(
      start.arena, stages.back().steps[0], blurredProducts<Fixed>(start, allButLast),
      blurredWeights<Fixed>(start, allButLast), lowWeightPixelsOf(start), base, destination);
}

template Stream<Fixed>& weightedBlur(const ChainStart&);
template Stream<float>& weightedBlur(const ChainStart&);
template Stream<double>& weightedBlur(const ChainStart&);

}  // namespace xbin
