#include "jobs/weighted_blur.hpp"

#include "weighting/alpha.hpp"
#include "weighting/decimated_products.hpp"
#include "weighting/fixed_quotient.hpp"
#include "weighting/masked_writer.hpp"

namespace xbin {
namespace {

/// How many times a mask may magnify the error of Fixed sums, for convolutions up to this long.
constexpr double kLargestFixedRatio = 8;
constexpr double kLongestQuietKernel = 25;

/// A constant border is selected, so that a full mask changes nothing. But it is transparent.
template <class T>
T weightOutside(const Source& source) {
  return source.hasConstantBorder() && !source.alpha ? kFullWeight<T> : 0;
}

template <class T>
Stream<T>& weightsOf(const ChainStart& start, const Blur& blur, Range columns) {
  const Source& source = start.source;
  const T outside = weightOutside<T>(source);
  const auto rowsOf = [&](const Weights& weights) -> Stream<T>& {
    return start.arena.make<WeightRows<T>>(start.arena, weights, blur.vertical(), columns, outside);
  };
  if (source.alpha && source.mask)
    return start.arena.make<Product<T>>(start.arena, rowsOf(*source.alpha), rowsOf(*source.mask));
  if (source.alpha || source.mask) return rowsOf(source.alpha ? *source.alpha : *source.mask);
  return start.arena.make<FullWeights<T>>(columns.size(), blur.vertical(), outside);
}

template <class T>
Stream<T>& blurredWeights(const ChainStart& start, const Blur& blur) {
  return blur.apply(start.arena, weightsOf<T>(start, blur, blur.sourceColumns()), 1,
                    PerChannel::all(1.0 * weightOutside<T>(start.source) / kLevel<T>),
                    start.rows.size());
}

/// Whether the blur's first step can take an image's premultiplied bytes as words.
bool decimatesWords(const Source& source, const Blur& blur) {
  return blur.firstDecimation() != nullptr && source.alphaChannel >= 0 && !source.mask &&
         4 % source.plane.channels == 0 && hasByteRows(source.plane, blur.sourceColumns());
}

Stream<float>& blurredWords(const ChainStart& start, const Blur& blur) {
  Arena& arena = start.arena;
  const Step& step = *blur.firstDecimation();
  auto& words =
      arena.make<PremultipliedBytes>(start.image, blur.sourceColumns(), start.source.alphaChannel);
  Stream<float>& decimated = arena.make<VerticalStep<Ring<std::uint16_t>, float>>(
      arena, step, Ring<std::uint16_t>(arena, words, spanOf(step, words.length())));
  return blur.applyToDecimated(arena, decimated, start.source.plane.channels, {});
}

template <class T>
Stream<T>& blurredProducts(const ChainStart& start, const Blur& blur) {
  Arena& arena = start.arena;
  const Source& source = start.source;
  if constexpr (std::is_same_v<T, float>) {
    if (decimatesWords(source, blur)) return blurredWords(start, blur);
  }
  const Range columns = blur.sourceColumns();
  Stream<T>* pixels = &arena.make<Pixels<T>>(arena, start.image, columns, source.outside());
  if constexpr (!kIsFixed<T>) {
    if (source.alphaChannel >= 0)
      pixels =
          &arena.make<Premultiplied<T>>(arena, *pixels, source.plane.channels, source.alphaChannel);
  }
  if (source.mask || source.alpha)
    pixels = &arena.make<Product<T>>(arena, *pixels, weightsOf<T>(start, blur, columns));
  return blur.apply(arena, *pixels, source.plane.channels, source.outside(), start.rows.size());
}

/// Whether the blur's first step can read the image and the mask where they lie.
bool decimatesBytes(const Source& source, const Blur& blur) {
  if (blur.firstDecimation() == nullptr || !source.mask || source.mask->factors != std::array{1, 1})
    return false;
  const Area read = {blur.sourceColumns(),
                     blur.vertical().sourcesOf(blur.sourceRows(blur.area().rows))};
  return read.clipped(source.mask->plane.area) == read &&
         hasByteRows(source.mask->plane, read.columns) && hasByteRows(source.plane, read.columns);
}

/// The blurred products, and the blurred weights.
std::array<Stream<Fixed>*, 2> fixedSums(const ChainStart& start, const Blur& blur) {
  Arena& arena = start.arena;
  const Source& source = start.source;
  if (!decimatesBytes(source, blur))
    return {&blurredProducts<Fixed>(start, blur), &blurredWeights<Fixed>(start, blur)};

  const Step& step = *blur.firstDecimation();
  const Range columns = blur.sourceColumns();
  const auto& mask = arena.make<ImageRows>(source.mask->plane, blur.vertical(), columns);
  const PerChannel beyond = PerChannel::all(source.hasConstantBorder() ? 255 : 0);
  const int span = spanOf(step, source.plane.samplesIn(columns));
  auto& products = arena.make<DecimatedProducts>(
      arena, step, ImageWindow<std::uint8_t>(arena, start.image, columns, source.outside(), span),
      ImageWindow<std::uint8_t>(arena, mask, columns, beyond, span));
  return {&blur.applyToDecimated<Fixed>(arena, products, source.plane.channels, source.outside()),
          &blur.apply<Fixed>(arena, mask, beyond, start.rows.size())};
}

/// The blur's area as it is, also where it reaches past the image.
template <class Real>
Stream<Real>& unblurred(const ChainStart& start, const Blur& blur) {
  const Source& source = start.source;
  const RowLayout layout = {blur.horizontal(), blur.area().columns, source.plane.channels,
                            source.black};
  Stream<Real>& pixels = start.arena.make<Pixels<Real>>(
      start.arena, start.image, layout.extent.sourcesOf(layout.columns), source.black);
  return filterHorizontally(start.arena, {}, pixels, layout);
}

ThinPixels& thinPixelsOf(const ChainStart& start, const Blur& blur, std::span<const Blur> precise) {
  Arena& arena = start.arena;
  const Range columns = blur.area().columns;
  const std::span parts(arena.array<ThinPixels::Precise>(precise.size()), precise.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    parts[i] = {precise[i].area().columns.moved(-columns.begin),
                &arena.make<Demoted>(arena, realWeightedBlur<float>(start, precise[i], true)), 0};
  }
  // Roundings add up like the root of their number.
  const double share = std::sqrt(std::max(blur.longestConvolution() / kLongestQuietKernel, 1.0)) /
                       kLargestFixedRatio;
  return arena.make<ThinPixels>(arena, weightsOf<Fixed>(start, blur, columns),
                                start.source.plane.channels, share, parts, precise[0].reach());
}

}  // namespace

Stream<Fixed>& fixedWeightedBlur(const ChainStart& start, const Blur& blur,
                                 std::span<const Blur> precise) {
  const auto [products, weights] = fixedSums(start, blur);
  return start.arena.make<FixedQuotient>(start.arena, *products, *weights,
                                         thinPixelsOf(start, blur, precise));
}

Writer* maskedWriter(const ChainStart& start, const Blur& blur, std::span<const Blur> precise,
                     Stream<Fixed>& base, const Plane& destination) {
  const Step* step = blur.lastInterpolation();
  if (step == nullptr || !decimatesBytes(start.source, blur) ||
      !hasByteRows(destination, destination.area.columns))
    return nullptr;
  const auto [products, weights] = fixedSums(start, blur.beforeLastStep());
  return &start.arena.make<MaskedWriter>(start.arena, *step, *products, *weights,
                                         thinPixelsOf(start, blur, precise), base, destination);
}

template <class Real>
Stream<Real>& realWeightedBlur(const ChainStart& start, const Blur& blur, bool divides) {
  Arena& arena = start.arena;
  const Source& source = start.source;
  Stream<Real>* result = &blurredProducts<Real>(start, blur);
  if (divides) {
    Ring<Real>* transparent =
        source.alpha ? &arena.make<Ring<Real>>(arena, unblurred<Real>(start, blur)) : nullptr;
    result =
        &arena.make<Quotient<Real>>(arena, *result, blurredWeights<Real>(start, blur), transparent);
  }
  if (source.alphaChannel < 0) return *result;
  return arena.make<Unpremultiplied<Real>>(arena, *result, unblurred<Real>(start, blur),
                                           source.plane.channels, source.alphaChannel);
}

template Stream<float>& realWeightedBlur(const ChainStart&, const Blur&, bool);
template Stream<double>& realWeightedBlur(const ChainStart&, const Blur&, bool);

}  // namespace xbin
