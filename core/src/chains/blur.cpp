// Makes the stream for each stage of a route, and links them.
#include "chains/blur.hpp"

#include "chains/weighted.hpp"
#include "passes/each_plane.hpp"
#include "passes/horizontal.hpp"
#include "passes/lattice_convolution.hpp"
#include "passes/matrices.hpp"
#include "passes/small.hpp"
#include "passes/small_floats.hpp"
#include "passes/vertical.hpp"
#include "route/print.hpp"
#include "streams/checked.hpp"
#include "streams/memory.hpp"

namespace xbin {
namespace {

const ImageRows& protectedRows(Band& band, const Route& route, Range rows) {
  auto& image =
      band.arena.make<ImageRows>(route.source.plane, route.blur.vertical, route.read.columns);
  const Range needed =
      route.precise.empty()
          ? route.blur.sourceRows(rows).joined(rows.grown(route.limitsOvershoot ? 1 : 0))
          : rows.grown(route.radius);
  if (route.protection == Protection::SharedRows) image.protect(band.arena, needed, band.rows, 0);
  if (route.protection == Protection::History) band.keepHistory(image, needed, route.radius);
  return image;
}

/// Returns the stream of the first stage, for a route in which that reads the image directly.
template <class T>
Stream<T>& onTheImage(const ChainStart& start) {
  const auto& [arena, route, image, rows] = start;
  const Blur& blur = route.blur;
  const PerChannel outside = route.source.outside();
  const RowLayout layout = {blur.horizontal, blur.area.columns, image.plane().channels, outside};
  if constexpr (kIsFixed<T>) {
    if (route.small) {
      return arena.make<SmallBlur>(arena, *route.small, image, layout,
                                   blur.x->gains.empty() ? nullptr : blur.x.get());
    }
  }
  const Step& step = route.stages[0].steps[0];
  const Range columns = blur.sourceColumns();
  if constexpr (kIsFixed<T>) {
    if (route.input == InputMode::Packed)
      return makeVerticalStepOnImage<T, std::uint8_t, true>(arena, step, image, columns, outside);
  } else if constexpr (std::is_same_v<T, float>) {
    if (route.isSmallInFloats())
      return arena.make<SmallFloatBlur>(arena, step, blur.x->steps[0], image, layout);
    if (image.plane().format.depth == Depth::U8)
      return makeVerticalStepOnImage<T, std::uint8_t>(arena, step, image, columns, outside);
    if (image.plane().format.depth == Depth::U16)
      return makeVerticalStepOnImage<T, std::uint16_t>(arena, step, image, columns, outside);
  }
  return makeVerticalStepOnImage<T, Stored<T>>(arena, step, image, columns, outside);
}

/// `lengths` are those of the two planes' rows in the input, and become those in the output.
// NOLINTNEXTLINE(misc-no-recursion)
Stream<Fixed>& buildEachPlane(const Stage& stage, const ChainStart& start, Stream<Fixed>& input,
                              std::array<std::size_t, 2>& lengths) {
  std::array<EachPlane::Branch, 2> branches = {};
  for (int i = 0; i < 2; ++i) {
    const Route& plane = start.route.planes[i];
    const Range own = stage.stagesOfPlanes[i];
    auto& first = start.arena.make<PlaneRows>(i, lengths[i], EachPlane::kBlock);
    branches[i] = {
        &first,
        &buildStages<Fixed>(std::span(plane.stages).subspan(own.begin, own.size()), {start, plane},
                            first, plane.source.plane.channels, plane.source.outside())};
    lengths[i] = branches[i].last->length();
  }
  return start.arena.make<EachPlane>(start.arena, input, branches);
}

}  // namespace

void prepare(Arena& arena, Route& route) {
  RouteLog::note(route);
  if (route.protection == Protection::Copy)
    route.source.plane = copyOf(arena, route.source.plane.cropped(route.read));
}

ChainStart::ChainStart(Band& band, const Route& taken, Range own)
    : arena(band.arena), route(taken), image(protectedRows(band, taken, own)), rows(own) {}

template <class T>
Stream<T>& buildStages(std::span<const Stage> stages, const ChainStart& start, Stream<T>& input,
                       int channels, const PerChannel& outside) {
  using Kind = Stage::Kind;
  Arena& arena = start.arena;
  const Blur& blur = start.route.blur;
  // A recursion runs over these rows. In a sheared blur, Unsheared sets them to the current strip.
  Range& domain = arena.make<Range>(blur.covered.rows);
  [[maybe_unused]] std::array planeLengths = {input.length() / 2, input.length() / 2};
  Stream<T>* stream = &input;
  for (const Stage& stage : stages) {
    const RowLayout layout = {stage.borderedAxis, stage.columns, channels, outside};
    Stream<T>& before = withContractChecks(arena, *stream);
    switch (stage.kind) {
      case Kind::Matrices:
        if constexpr (kIsFixed<T>) {
          const auto& [horizontal, vertical] = start.route.matrices;
          stream =
              &arena.make<MatrixBlur>(arena, *horizontal, *vertical, before, blur.vertical.size);
        }
        break;
      case Kind::Vertical:
        stream = &makeVerticalStep(arena, stage.steps[0], before,
                                   start.route.protection != Protection::None);
        break;
      case Kind::VerticalInside:
        stream = &arena.make<ConstantBeyond<T>>(
            makeVerticalStep(arena, stage.steps[0], before), stage.steps[0],
            stage.borderedAxis.size, patternRow<T>(arena, before.length(), channels, outside));
        break;
      case Kind::Recursion:
        if constexpr (!kIsFixed<T>) {
          const int most = blur.isRotated() ? std::min(start.rows.size(), blur.strips.height)
                                            : start.rows.size();
          stream = &arena.make<VerticalRecursion<T>>(arena, stage.steps[0], before, domain, most);
        }
        break;
      case Kind::Shear:
        stream =
            &arena.make<Sheared<T>>(arena, blur.strips, domain, before, layout, stage.supplied);
        break;
      case Kind::Unshear:
        stream = &arena.make<Unsheared<T>>(arena, blur.strips, domain, before, channels);
        break;
      case Kind::Lattice:
        stream = &arena.make<LatticeConvolution<T>>(arena, stage.steps[0], stage.offsets, before,
                                                    channels);
        break;
      case Kind::ColumnGains:
        stream = &arena.make<ColumnGains<T>>(
            before, RowOfGains<T>(arena, *blur.x, stage.columns, channels));
        break;
      case Kind::RowGains:
        stream = &arena.make<RowGains<T>>(arena, *blur.y, before);
        break;
      case Kind::EachPlane:
        if constexpr (kIsFixed<T>) stream = &buildEachPlane(stage, start, before, planeLengths);
        break;
      default:
        stream = &makeHorizontalStage(arena, stage, before, layout);
    }
  }
  return withContractChecks(arena, *stream);
}

template <class T>
Stream<T>& blurred(const ChainStart& start) {
  const Route& route = start.route;
  if (route.isWeighted()) return weightedBlur<T>(start);
  const bool takesRows = route.input == InputMode::Rows;
  // A limit on overshoot may read more columns than the blur does.
  const Range columns = route.limitsOvershoot ? route.blur.sourceColumns() : route.read.columns;
  return buildStages(std::span(route.stages).subspan(takesRows ? 0 : 1), start,
                     takesRows ? start.pixels<T>(columns) : onTheImage<T>(start),
                     route.source.plane.channels, route.source.outside());
}

template Stream<Fixed>& buildStages(std::span<const Stage>, const ChainStart&, Stream<Fixed>&, int,
                                    const PerChannel&);
template Stream<float>& buildStages(std::span<const Stage>, const ChainStart&, Stream<float>&, int,
                                    const PerChannel&);
template Stream<double>& buildStages(std::span<const Stage>, const ChainStart&, Stream<double>&,
                                     int, const PerChannel&);
template Stream<Fixed>& blurred(const ChainStart&);
template Stream<float>& blurred(const ChainStart&);
template Stream<double>& blurred(const ChainStart&);

}  // namespace xbin
