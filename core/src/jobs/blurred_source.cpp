#include "jobs/blurred_source.hpp"

#include "jobs/memory.hpp"
#include "weighting/weighting.hpp"

namespace xbin {
namespace {

/// Alpha that is the same everywhere, as in an opaque frame, weights nothing.
Source withoutUniformAlpha(Arena& arena, Source source, const Area& area) {
  if (source.params.border == Border::Constant) return source;
  if (source.alpha && uniformValue(arena, source.alpha->plane, 0) > 0) source.alpha.reset();
  if (source.alphaChannel >= 0) {
    const Area read = source.params.border == Border::Wrap
                          ? source.plane.area
                          : area.grown(influenceOf(source.params)).clipped(source.plane.area);
    if (uniformValue(arena, source.plane.cropped(read), source.alphaChannel) > 0) {
      source.alphaChannel = -1;
    }
  }
  return source;
}

BlurSpec specOf(const Source& source, const Area& area, Accuracy accuracy) {
  const bool weights = source.mask || source.alpha || source.alphaChannel >= 0;
  const bool turned = shearOf(source.params).slope != 0;
  if (accuracy == Accuracy::Bytes && source.plane.format.depth != Depth::U8)
    accuracy = Accuracy::Fine;
  return {.params = source.params,
          .radii = source.radii,
          .width = source.plane.area.columns.end,
          .height = source.plane.area.rows.end,
          .area = area,
          .accuracy = weights ? Accuracy::LongTails : accuracy,
          .integers = isInteger(source.plane.format.depth),
          .weighted = weights || (turned && source.params.border == Border::Normalize)};
}

/// The weights, or a copy of them if the destinations are in their way.
std::optional<Weights> apartFrom(std::span<const Plane> destinations, Arena& arena,
                                 std::optional<Weights> weights) {
  if (weights && overlaps(weights->plane, destinations)) {
    weights->plane = copyOf(arena, weights->plane);
  }
  return weights;
}

}  // namespace

template <class Real>
Stream<Real>& weightStream(Arena& arena, const Weights& weights, Extent vertical, Range columns,
                           double outside) {
  const Plane& plane = weights.plane;
  if (weights.complement) outside = 1 - outside;
  const bool averaged = weights.factors != std::array{1, 1};
  const Range read =
      Range{columns.begin * weights.factors[0], columns.end * weights.factors[0]}.clipped(
          plane.area.columns);
  const auto& image =
      arena.make<ImageRows>(plane, averaged ? Extent{plane.area.rows.end} : vertical, read);
  Stream<Real>* stream =
      &arena.make<Pixels<Real>>(arena, image, read, PerChannel::all(outside), weights.scale);
  if (averaged) {
    stream = &arena.make<Averaged<Real>>(arena, *stream, plane.area.rows, columns.size(), vertical,
                                         weights.factors, outside);
  }
  return weights.complement ? arena.make<Affine<Real>>(*stream, -1, 1) : *stream;
}

BlurredSource::BlurredSource(Workspace& workspace, const Source& source, const Area& area,
                             Accuracy accuracy, bool allowsFixed,
                             std::span<const Plane> destinations)
    : source_(withoutUniformAlpha(workspace.arena, source, area)),
      spec_(specOf(source_, area, accuracy)),
      blur_(workspace.axes, spec_),
      fixed_(allowsFixed && source.plane.format.depth == Depth::U8 && !spec_.weighted &&
             blur_.fitsFixed()) {
  source_.mask = apartFrom(destinations, workspace.arena, source_.mask);
  source_.alpha = apartFrom(destinations, workspace.arena, source_.alpha);

  const Plane read = source.plane.cropped(
      {blur_.sourceColumns(), blur_.vertical().sourcesOf(blur_.sourceRows(area.rows))});
  if (!overlaps(read, destinations)) return;
  // Bands keep the few rows that they share. Where that would be most of them, copy them once.
  inPlace_ = destinations.size() == 1 && coincides(source.plane, destinations[0]) &&
             !blur_.isRecursive() && 2 * reach() < area.rows.size();
  if (!inPlace_) source_.plane = copyOf(workspace.arena, read);
}

bool BlurredSource::needsDouble() const {
  const Depth depth = source_.plane.format.depth;
  return depth == Depth::F64 || (depth != Depth::U8 && blur_.needsDouble());
}

const ImageRows& BlurredSource::rowsFor(Band& band, Range rows) const {
  auto& image = band.arena.make<ImageRows>(source_.plane, blur_.vertical(), blur_.sourceColumns());
  if (inPlace_) {
    image.protect(band.arena, blur_.sourceRows(rows), band.rows,
                  blur_.readsBack() ? reach() + kLargestBlock + 1 : 0);
    band.overwritten = &image;
  }
  return image;
}

template <class T>
Stream<T>& BlurredSource::blur(Arena& arena, const ImageRows& image, Range rows) const {
  if constexpr (!kIsFixed<T>) {
    if (isFixed()) return arena.make<Promoted<T>>(arena, blur<Fixed>(arena, image, rows));
    if (spec_.weighted) return weightedBlur<T>(arena, image, rows);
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

template <class Real>
Stream<Real>& BlurredSource::selection(Arena& arena) const {
  // A constant border is selected, so that a full mask changes nothing.
  const double outside = isConstant() ? 1 : 0;
  const Range columns = blur_.sourceColumns();
  if (!source_.mask) return arena.make<Ones<Real>>(columns.size(), blur_.vertical(), outside);
  return weightStream<Real>(arena, *source_.mask, blur_.vertical(), columns, outside);
}

template <class Real>
Stream<Real>& BlurredSource::weights(Arena& arena, const ImageRows& image) const {
  if (!hasAlpha()) return selection<Real>(arena);
  Stream<Real>& alpha =
      source_.alpha
          ? weightStream<Real>(arena, *source_.alpha, blur_.vertical(), image.columns(), 0)
          : arena.make<Channel<Real>>(arena,
                                      arena.make<Pixels<Real>>(arena, image, image.columns()),
                                      source_.plane.channels, source_.alphaChannel);
  return source_.mask ? arena.make<Product<Real>>(arena, alpha, selection<Real>(arena)) : alpha;
}

template <class Real>
Stream<Real>& BlurredSource::weightedBlur(Arena& arena, const ImageRows& image, Range rows) const {
  const int channels = source_.plane.channels;
  Stream<Real>& pixels = arena.make<Pixels<Real>>(arena, image, image.columns(), outside());
  const auto blurWeights = [&](Stream<Real>& stream, bool borderCounts) -> Stream<Real>& {
    return blur_.apply(arena, stream, 1, PerChannel::all(borderCounts ? 1 : 0), rows.size());
  };
  typename Quotient<Real>::Alpha alpha = {.channel = source_.alphaChannel};
  if (hasAlpha()) alpha.original = &arena.make<Ring<Real>>(arena, original<Real>(arena, image));
  if (alpha.channel >= 0 && (source_.mask || source_.params.border == Border::Normalize)) {
    alpha.coverage =
        &arena.make<Ring<Real>>(arena, blurWeights(selection<Real>(arena), isConstant()));
  }
  Stream<Real>& products = arena.make<Product<Real>>(arena, pixels, weights<Real>(arena, image));
  return arena.make<Quotient<Real>>(
      arena, blur_.apply(arena, products, channels, outside(), rows.size()),
      blurWeights(weights<Real>(arena, image), isConstant() && !hasAlpha()), alpha);
}

template Stream<float>& weightStream(Arena&, const Weights&, Extent, Range, double);
template Stream<double>& weightStream(Arena&, const Weights&, Extent, Range, double);
template Stream<Fixed>& BlurredSource::blur(Arena&, const ImageRows&, Range) const;
template Stream<float>& BlurredSource::blur(Arena&, const ImageRows&, Range) const;
template Stream<double>& BlurredSource::blur(Arena&, const ImageRows&, Range) const;
template Stream<Fixed>& BlurredSource::original(Arena&, const ImageRows&) const;
template Stream<float>& BlurredSource::original(Arena&, const ImageRows&) const;
template Stream<double>& BlurredSource::original(Arena&, const ImageRows&) const;

}  // namespace xbin
