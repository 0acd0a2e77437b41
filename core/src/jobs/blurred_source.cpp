#include "jobs/blurred_source.hpp"

#include "jobs/memory.hpp"
#include "weighting/alpha.hpp"
#include "weighting/decimated_products.hpp"
#include "weighting/fixed_quotient.hpp"

namespace xbin {
namespace {

/// How many times a mask may magnify the error of Fixed sums, for convolutions up to this long.
constexpr double kLargestFixedRatio = 8;
constexpr double kLongestQuietKernel = 25;

/// Narrow columns spare floats where nothing is thin, but each reads its neighbours' pixels too.
constexpr int kNarrowestPreciseColumn = 192;
constexpr int kMostPreciseColumns = 8;

bool mayBeFixed(const Source& source, bool divides) {
  // Colour is divided by alpha however faint that is, which takes floats.
  return source.plane.format.depth == Depth::U8 && !source.hasAlpha() &&
         (!divides || source.plane.channels <= kMostFixedChannels);
}

}  // namespace

BlurSpec specOf(const Source& source, const Area& area, Accuracy accuracy) {
  const bool turned = shearOf(source.params).slope != 0;
  const bool divides =
      source.mask || source.alpha || (turned && source.params.border == Border::Normalize);
  if (accuracy == Accuracy::Bytes && source.plane.format.depth != Depth::U8)
    accuracy = Accuracy::Fine;
  if (source.mask || source.hasAlpha()) accuracy = Accuracy::LongTails;
  return {.params = source.params,
          .radii = source.radii,
          .width = source.plane.area.columns.end,
          .height = source.plane.area.rows.end,
          .area = area,
          .accuracy = accuracy,
          .integers = isInteger(source.plane.format.depth),
          .weighted = divides};
}

BlurredSource::BlurredSource(Workspace& workspace, const Source& source, const Use& use,
                             std::span<const Plane> destinations)
    : source_(source),
      blur_(workspace.axes, specOf(source, use.area, use.accuracy)),
      divides_(specOf(source, use.area, use.accuracy).weighted),
      fixed_(use.allowsFixed && mayBeFixed(source, divides_) && blur_.fitsFixed()),
      alone_(use.alone),
      columns_(blur_.sourceColumns()),
      reach_(blur_.reach()) {
  if (fixed_ && divides_) {
    BlurSpec spec = specOf(source, use.area, use.accuracy);
    spec.accuracy = Accuracy::MaskedBytes;
    blur_ = Blur(workspace.axes, spec);
    planPreciseBlurs(workspace.axes, use.accuracy);
  }
  protect(workspace.arena, destinations);
}

void BlurredSource::planPreciseBlurs(AxisCache& cache, Accuracy accuracy) {
  const Range columns = area().columns;
  const int widest = std::max({kNarrowestPreciseColumn, 2 * blur_.reachAcross(),
                               ceilDiv(columns.size(), kMostPreciseColumns)});
  const int width = static_cast<int>(
      padded<Fixed>(ceilDiv(columns.size(), std::max(columns.size() / widest, 1))));
  columns_ = blur_.sourceColumns();
  forEachBlock(columns, width, [&](Range part) {
    const Blur& precise =
        precise_.emplace_back(cache, specOf(source_, {part, area().rows}, accuracy));
    columns_ = columns_.joined(precise.sourceColumns());
  });
  reach_ = std::max(blur_.reach(), precise_[0].reach());
}

void BlurredSource::protect(Arena& arena, std::span<const Plane> destinations) {
  const Plane read =
      source_.plane.cropped({columns_, blur_.vertical().sourcesOf(area().rows.grown(reach_).joined(
                                           blur_.sourceRows(area().rows)))});
  if (!overlaps(read, destinations)) return;
  // Bands keep the few rows that they share. Where that would be most of them, copy them once.
  inPlace_ = destinations.size() == 1 && coincides(source_.plane, destinations[0]) &&
             !blur_.isRecursive() && 2 * reach_ < destinations[0].area.rows.size();
  if (!inPlace_) source_.plane = copyOf(arena, read);
}

bool BlurredSource::needsDouble() const {
  const Depth depth = source_.plane.format.depth;
  return depth == Depth::F64 || (depth != Depth::U8 && blur_.needsDouble());
}

const ImageRows& BlurredSource::rowsFor(Band& band, Range rows) const {
  auto& image = band.arena.make<ImageRows>(source_.plane, blur_.vertical(), columns_);
  if (inPlace_) {
    const bool readsBack = blur_.readsBack() || !alone_ || !precise_.empty();
    image.protect(band.arena, precise_.empty() ? blur_.sourceRows(rows) : rows.grown(reach_),
                  band.rows, readsBack ? reach_ + kLargestBlock + 1 : 0);
    band.warnBeforeWriting(image);
  }
  return image;
}

template <class T>
Stream<T>& BlurredSource::blurred(Arena& arena, const ImageRows& image, Range rows) const {
  if constexpr (kIsFixed<T>) {
    if (isWeighted()) return fixedWeighted(arena, image, rows);
  } else {
    if (isFixed()) return arena.make<Promoted<T>>(arena, blurred<Fixed>(arena, image, rows));
    if (isWeighted()) return realWeighted<T>(arena, blur_, image, rows);
  }
  return blur_.apply<T>(arena, image, outside(), rows.size());
}

template <class T>
Stream<T>& BlurredSource::original(Arena& arena, const ImageRows& image) const {
  const Range columns = blur_.horizontal().sourcesOf(area().columns);
  Stream<T>& pixels = arena.make<Pixels<T>>(arena, image, columns, source_.black);
  return filterHorizontally(
      arena, {}, pixels,
      {blur_.horizontal(), area().columns, source_.plane.channels, source_.black});
}

template <class T>
Stream<T>& BlurredSource::weights(Arena& arena, Range columns) const {
  // A constant border is selected, so that a full mask changes nothing. But it is transparent.
  const T outside = isConstant() ? kFullWeight<T> : 0;
  const auto rowsOf = [&](const Weights& weights, T beyond) -> Stream<T>& {
    return arena.make<WeightRows<T>>(arena, weights, blur_.vertical(), columns, beyond);
  };
  if (source_.alpha && source_.mask)
    return arena.make<Product<T>>(arena, rowsOf(*source_.alpha, 0), rowsOf(*source_.mask, 0));
  if (source_.alpha) return rowsOf(*source_.alpha, 0);
  if (source_.mask) return rowsOf(*source_.mask, outside);
  return arena.make<FullWeights<T>>(columns.size(), blur_.vertical(), outside);
}

template <class T>
Stream<T>& BlurredSource::blurredWeights(Arena& arena, const Blur& blur, Range rows) const {
  const double outside = isConstant() && !source_.alpha ? 1.0 * kFullWeight<T> / kLevel<T> : 0;
  return blur.apply(arena, weights<T>(arena, blur.sourceColumns()), 1, PerChannel::all(outside),
                    rows.size());
}

template <class T>
Stream<T>& BlurredSource::blurredProducts(Arena& arena, const Blur& blur, const ImageRows& image,
                                          Range rows) const {
  const int channels = source_.plane.channels;
  Stream<T>* pixels = &arena.make<Pixels<T>>(arena, image, blur.sourceColumns(), outside());
  if constexpr (!kIsFixed<T>) {
    if (source_.alphaChannel >= 0)
      pixels = &arena.make<Premultiplied<T>>(arena, *pixels, channels, source_.alphaChannel);
  }
  if (source_.mask || source_.alpha)
    pixels = &arena.make<Product<T>>(arena, *pixels, weights<T>(arena, blur.sourceColumns()));
  return blur.apply(arena, *pixels, channels, outside(), rows.size());
}

template <class Real>
Stream<Real>& BlurredSource::realWeighted(Arena& arena, const Blur& blur, const ImageRows& image,
                                          Range rows) const {
  Stream<Real>* result = &blurredProducts<Real>(arena, blur, image, rows);
  if (divides_) {
    Ring<Real>* transparent =
        source_.alpha ? &arena.make<Ring<Real>>(arena, original<Real>(arena, image)) : nullptr;
    result = &arena.make<Quotient<Real>>(arena, *result, blurredWeights<Real>(arena, blur, rows),
                                         transparent);
  }
  if (source_.alphaChannel < 0) return *result;
  return arena.make<Unpremultiplied<Real>>(arena, *result, original<Real>(arena, image),
                                           source_.plane.channels, source_.alphaChannel);
}

std::array<Stream<Fixed>*, 2> BlurredSource::fixedSums(Arena& arena, const ImageRows& image,
                                                       Range rows) const {
  const Step* step = blur_.firstDecimation();
  const Range columns = blur_.sourceColumns();
  const Area read = {columns, blur_.vertical().sourcesOf(blur_.sourceRows(area().rows))};
  const std::optional<Weights>& mask = source_.mask;
  if (step == nullptr || !mask || mask->factors != std::array{1, 1} ||
      read.clipped(mask->plane.area) != read || !hasByteRows(mask->plane, columns) ||
      !hasByteRows(image.plane(), columns)) {
    return {&blurredProducts<Fixed>(arena, blur_, image, rows),
            &blurredWeights<Fixed>(arena, blur_, rows)};
  }
  const auto& maskRows = arena.make<ImageRows>(mask->plane, blur_.vertical(), columns);
  const PerChannel beyond = PerChannel::all(isConstant() ? 255 : 0);
  const int span = spanOf(*step, image.plane().samplesIn(columns));
  auto& products = arena.make<DecimatedProducts>(
      arena, *step, ImageWindow<std::uint8_t>(arena, image, columns, outside(), span),
      ImageWindow<std::uint8_t>(arena, maskRows, columns, beyond, span));
  return {&blur_.applyToDecimated(arena, products, image.plane().channels, outside()),
          &blur_.apply<Fixed>(arena, maskRows, beyond, rows.size())};
}

Stream<Fixed>& BlurredSource::fixedWeighted(Arena& arena, const ImageRows& image,
                                            Range rows) const {
  const std::span precise(arena.array<FixedQuotient::Precise>(precise_.size()), precise_.size());
  for (std::size_t i = 0; i < precise.size(); ++i) {
    precise[i] = {precise_[i].area().columns.moved(-area().columns.begin),
                  &arena.make<Demoted>(arena, realWeighted<float>(arena, precise_[i], image, rows)),
                  0};
  }
  // Roundings add up like the root of their number.
  const double share = std::sqrt(std::max(blur_.longestConvolution() / kLongestQuietKernel, 1.0)) /
                       kLargestFixedRatio;
  const auto [products, weightSums] = fixedSums(arena, image, rows);
  return arena.make<FixedQuotient>(arena, *products, *weightSums,
                                   weights<Fixed>(arena, area().columns), share, precise, reach_);
}

template Stream<Fixed>& BlurredSource::blurred(Arena&, const ImageRows&, Range) const;
template Stream<float>& BlurredSource::blurred(Arena&, const ImageRows&, Range) const;
template Stream<double>& BlurredSource::blurred(Arena&, const ImageRows&, Range) const;
template Stream<Fixed>& BlurredSource::original(Arena&, const ImageRows&) const;
template Stream<float>& BlurredSource::original(Arena&, const ImageRows&) const;
template Stream<double>& BlurredSource::original(Arena&, const ImageRows&) const;

}  // namespace xbin
