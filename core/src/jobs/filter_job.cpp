// Blur and sharpen, and painting, which is blended in the same way.
#include <vector>

#include "finish/blend.hpp"
#include "jobs/blurred_source.hpp"
#include "jobs/memory.hpp"
#include "jobs/pieces.hpp"

namespace xbin {
namespace {

/// Each doubling of the amount costs a Fixed number one of its bits.
constexpr double kLargestFixedAmount = 20;

/// The pixels of a plane over an area, for chains that read no row outside their band.
template <class T>
Stream<T>& pixelsOver(Arena& arena, const Area& area, const Plane& plane) {
  return arena.make<Pixels<T>>(arena, arena.make<ImageRows>(plane, Extent{}, area.columns),
                               area.columns);
}

template <class T>
Stream<T>& weightsOver(Arena& arena, const Area& area, const Weights& weights) {
  return arena.make<WeightRows<T>>(arena, weights, Extent{}, area.columns, T{});
}

class Copier final : public Writer {
 public:
  Copier(const Plane& from, const Plane& to) : Writer(to.area.rows), from_(from), to_(to) {}

  void write(Range block) override { copyPixels(from_, to_.cropped({to_.area.columns, block})); }

 private:
  Plane from_;
  Plane to_;
};

/// The weights, or a copy of them if the destination is in their way.
std::optional<Weights> apartFrom(const Plane& destination, Arena& arena,
                                 std::optional<Weights> weights) {
  if (weights && overlaps(weights->plane, {&destination, 1}))
    weights->plane = copyOf(arena, weights->plane);
  return weights;
}

/// Unless the job `copies`, what a mask leaves is in the destination already.
template <class T>
void addChain(Band& band, const FilterJob& job, const BlurredSource& source, bool copies) {
  Arena& arena = band.arena;
  const Area& area = source.area();
  const Range rows = area.rows.clipped(band.rows);
  const Plane& destination = arena.make<Plane>(job.destination.cropped({area.columns, rows}));
  const ImageRows& image = source.rowsFor(band, rows);
  const std::optional<Weights>& mask = source.source().mask;
  const auto underMask = [&]() -> Stream<T>& {
    return copies ? source.original<T>(arena, image) : pixelsOver<T>(arena, area, job.destination);
  };
  if constexpr (kIsFixed<T>) {
    if (mask && !job.sharpening && !job.blend) {
      if (Writer* writer = source.masked(arena, image, underMask(), destination))
        return band.add(*writer);
    }
  }
  Stream<T>* result = &source.blurred<T>(arena, image, rows);
  if (job.sharpening) {
    result = &arena.make<Sharpened<T>>(arena, *result, source.original<T>(arena, image),
                                       job.destination, *job.sharpening);
  }
  const auto layOver = [&](Stream<T>& base, const Weights& weights) {
    result = &arena.make<Blended<T>>(arena, *result, weightsOver<T>(arena, area, weights), base);
  };
  if (job.blend) layOver(source.original<T>(arena, image), *job.blend);
  if (mask) layOver(underMask(), *mask);
  band.store(*result, {&destination, 1});
}

template <class T>
void addPainting(Band& band, const PaintJob& job) {
  Arena& arena = band.arena;
  const Area& area = job.destination.area;
  Stream<T>& values = job.values ? weightsOver<T>(arena, area, *job.values)
                                 : arena.make<FullWeights<T>>(area.columns.size(), Extent{}, T{});
  Stream<T>* result = &arena.make<Painted<T>>(arena, pixelsOver<T>(arena, area, job.base), values,
                                              job.scale, job.offset);
  if (job.mask)
    result = &arena.make<Blended<T>>(arena, *result, weightsOver<T>(arena, area, *job.mask),
                                     pixelsOver<T>(arena, area, job.base));
  band.store(*result, {&job.destination, 1});
}

}  // namespace

void run(Workspace& workspace, const FilterJob& job) {
  Arena& arena = workspace.arena;
  arena.reset();
  const Plane& destination = job.destination;
  Source source = withoutUniformAlpha(arena, job.source, destination.area);
  source.mask = apartFrom(destination, arena, source.mask);
  const std::vector<Piece> pieces = piecesOf(workspace, source, destination);

  // What a mask leaves untouched may be in the destination already.
  const bool copies =
      !coincides(source.plane, destination) && !(source.mask && job.overDestination);
  Plane original = source.plane;
  if (copies && pieces[0].kind == Piece::Kind::Untouched && overlaps(original, {&destination, 1})) {
    original = copyOf(arena, original.cropped(destination.area));
  }

  Area written;
  for (const Piece& piece : pieces) {
    if (copies || piece.kind != Piece::Kind::Untouched) written = written.joined(piece.area);
  }
  if (written.empty()) return;
  std::vector<BlurredSource> sources;
  sources.reserve(pieces.size());
  int reach = 0;
  for (const auto& [kind, area] : pieces) {
    if (kind == Piece::Kind::Untouched) continue;
    sources.emplace_back(workspace, kind == Piece::Kind::Plain ? withoutWeights(source) : source,
                         BlurredSource::Use{area, Accuracy::Bytes, true, area == written,
                                            !job.sharpening && !job.blend},
                         std::span(&destination, 1));
    reach = std::max(reach, sources.back().blur().reach());
  }

  const bool mild = !job.sharpening || job.sharpening->largestAmount() <= kLargestFixedAmount;
  workspace.runBands(destination.cropped(written), reach, [&](Band& band) {
    for (const auto& [kind, area] : pieces) {
      if (copies && kind == Piece::Kind::Untouched)
        band.add(arena.make<Copier>(original, destination.cropped(area)));
    }
    for (const BlurredSource& blurred : sources) {
      if (blurred.area().rows.clipped(band.rows).empty()) continue;
      if (blurred.isFixed() && mild) {
        addChain<Fixed>(band, job, blurred, copies);
      } else {
        blurred.needsDouble() ? addChain<double>(band, job, blurred, copies)
                              : addChain<float>(band, job, blurred, copies);
      }
    }
  });
}

void run(Workspace& workspace, const PaintJob& job) {
  workspace.arena.reset();
  const Plane& destination = job.destination;
  const auto offsets = std::span(job.offset.values).first(destination.channels);
  if (!job.values && !job.mask && std::count(offsets.begin(), offsets.end(), 0) == 0) {
    return fillPixels(workspace.arena, destination, job.offset);
  }
  workspace.runBands(destination, 0, [&](Band& band) {
    destination.format.depth == Depth::U8 ? addPainting<Fixed>(band, job)
                                          : addPainting<float>(band, job);
  });
}

}  // namespace xbin
