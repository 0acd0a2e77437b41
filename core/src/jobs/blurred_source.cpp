#include "jobs/blurred_source.hpp"

#include "jobs/memory.hpp"
#include "jobs/weighted_blur.hpp"
#include "weighting/weighted.hpp"

namespace xbin {
namespace {

constexpr double kLargestTurnedFixedSigma = 100;

bool mayBeFixed(const Source& source, bool divides) {
  // Colour is divided by alpha however faint that is, which takes floats.
  return source.plane.format.depth == Depth::U8 && !source.hasAlpha() &&
         (!divides || source.plane.channels <= kMostFixedChannels);
}

/// The same blur, cut into columns. Narrow ones spare floats where no pixel is thin, but each also
/// reads `reach` pixels of its neighbours.
std::vector<Blur> inColumns(AxisCache& cache, BlurSpec spec, int reach) {
  constexpr int kNarrowest = 192;
  constexpr int kMostColumns = 8;
  const Range whole = spec.area.columns;
  const int count = std::clamp(whole.size() / std::max(kNarrowest, 2 * reach), 1, kMostColumns);
  std::vector<Blur> blurs;
  forEachBlock(whole, static_cast<int>(padded<Fixed>(ceilDiv(whole.size(), count))),
               [&](Range columns) {
                 spec.area.columns = columns;
                 blurs.emplace_back(cache, spec);
               });
  return blurs;
}

/// Whether the blur of these rows is done with each of the band's blocks before that is written.
bool staysABlockAhead(const Blur& blur, Range rows, Range band) {
  bool ahead = true;
  forEachBlock(band, kLargestBlock, [&](Range block) {
    if (block.begin > rows.begin && block.begin < rows.end)
      ahead &= blur.firstUnread(block.begin) >= block.end;
  });
  return ahead;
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
      spec_(specOf(source, use.area, use.accuracy)),
      blur_(workspace.axes, spec_),
      alone_(use.alone),
      isLast_(use.isLast) {
  fixed_ = use.allowsFixed && mayBeFixed(source, spec_.weighted) && blur_.fitsFixed();
  // The columns of a precise blur that reaches so far would each cost as much as the whole.
  if (spec_.weighted && blur_.isTurned())
    fixed_ &= std::max(source.params.sigmaX, source.params.sigmaY) < kLargestTurnedFixedSigma;
  if (fixed_ && spec_.weighted) {
    precise_ = inColumns(workspace.axes, spec_, blur_.reachAcross());
    spec_.accuracy = Accuracy::MaskedBytes;
    blur_ = Blur(workspace.axes, spec_);
  }
  columns_ = blur_.sourceColumns();
  reach_ = blur_.reach();
  for (const Blur& precise : precise_) {
    columns_ = columns_.joined(precise.sourceColumns());
    reach_ = std::max(reach_, precise.reach());
  }
  protect(workspace.arena, destinations);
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
  if (!inPlace_) return image;
  const Range needed = precise_.empty() ? blur_.sourceRows(rows) : rows.grown(reach_);
  const bool readsOnce = fixed_ && blur_.isSmall() && alone_ && !isLast_;
  const bool readsBack = (blur_.readsBack() && !readsOnce) || !precise_.empty();
  if (!readsBack && alone_) {
    image.protect(band.arena, needed, band.rows, 0);
  } else if (!readsBack && rows.size() > kLargestBlock &&
             staysABlockAhead(blur_, rows, band.rows)) {
    // Other chains can overwrite only what it reads for its first block.
    image.protect(band.arena, needed, {rows.begin + kLargestBlock, band.rows.end}, 0);
  } else {
    image.protect(band.arena, needed, band.rows, reach_ + kLargestBlock + 1);
    band.warnBeforeWriting(image);
  }
  return image;
}

Writer* BlurredSource::masked(Arena& arena, const ImageRows& image, Stream<Fixed>& base,
                              const Plane& destination) const {
  return maskedWriter({arena, source_, image, destination.area.rows}, blur_, precise_, base,
                      destination);
}

template <class T>
Stream<T>& BlurredSource::blurred(Arena& arena, const ImageRows& image, Range rows) const {
  const ChainStart start = {arena, source_, image, rows};
  if constexpr (kIsFixed<T>) {
    if (isWeighted()) return fixedWeightedBlur(start, blur_, precise_);
  } else {
    if (isFixed()) return arena.make<Promoted<T>>(arena, blurred<Fixed>(arena, image, rows));
    if (isWeighted()) return realWeightedBlur<T>(start, blur_, spec_.weighted);
  }
  return blur_.apply<T>(arena, image, source_.outside(), rows.size());
}

template Stream<Fixed>& BlurredSource::blurred(Arena&, const ImageRows&, Range) const;
template Stream<float>& BlurredSource::blurred(Arena&, const ImageRows&, Range) const;
template Stream<double>& BlurredSource::blurred(Arena&, const ImageRows&, Range) const;

}  // namespace xbin
