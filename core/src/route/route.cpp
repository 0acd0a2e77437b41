#include "route/route.hpp"

#include "kernels/small/small_kernels.hpp"
#include "streams/memory.hpp"

namespace xbin {
namespace {

std::size_t lanesOf(Precision precision) {
  return kVectorLanes<Fixed> >> static_cast<int>(precision);
}

bool isVerticalStep(const Stage& stage, Step::Kind kind) {
  return stage.kind == Stage::Kind::Vertical && stage.steps[0].kind == kind;
}

/// Whether the samples are every other byte, and a vector of them ends before the row's last one.
bool suitsPackedKernels(const Plane& plane, Range columns) {
  return plane.sampleStride == 2 && plane.samplesIn(columns) > kVectorLanes<Fixed>;
}

/// Whether the image and the mask both have, as bytes, all that the blur reads.
bool hasMaskedBytes(const Route& route) {
  const Source& source = route.source;
  const Blur& blur = route.blur;
  if (route.precision != Precision::Fixed || !source.mask ||
      source.mask->factors != std::array{1, 1})
    return false;
  const Area read = {blur.sourceColumns(),
                     blur.vertical.sourcesOf(blur.sourceRows(blur.area.rows))};
  return read.clipped(source.mask->plane.area) == read &&
         hasByteRows(source.mask->plane, read.columns) && hasByteRows(source.plane, read.columns);
}

InputMode inputModeOf(const Route& route, const Request& request) {
  const Source& source = route.source;
  const bool isFixed = route.precision == Precision::Fixed;
  const auto beginsWith = [&](Step::Kind kind) {
    return !route.stages.empty() && isVerticalStep(route.stages[0], kind);
  };
  const bool decimates = !route.blur.isRotated() && beginsWith(Step::Kind::Decimate);
  if (request.mixesFirst) return InputMode::Mixture;
  if (source.isDivided() || source.hasAlpha())
    return decimates && hasMaskedBytes(route) ? InputMode::MaskedImage : InputMode::Products;
  if (route.small || route.isSmallInFloats()) return InputMode::Image;

  const Plane& plane = source.plane;
  const Range columns = route.blur.sourceColumns();
  if (isFixed && decimates && suitsPackedKernels(plane, columns)) return InputMode::Packed;
  // A box in floats or doubles needs rows padded to whole vectors, which an image's rows are not.
  const bool takesImage = decimates || beginsWith(Step::Kind::Convolve) ||
                          (isFixed && beginsWith(Step::Kind::BoxFilter));
  // The kernels for doubles can read an image directly only if it holds doubles.
  const bool hasKernel = route.precision != Precision::Double || plane.format.depth == Depth::F64;
  return takesImage && hasKernel && suitsKernels(plane, columns, lanesOf(route.precision))
             ? InputMode::Image
             : InputMode::Rows;
}

OutputMode outputModeOf(const Route& route, const Plane& destination) {
  const Source& source = route.source;
  const bool isFixed = route.precision == Precision::Fixed;
  if (route.postProcess == PostProcess::Edges || route.postProcess == PostProcess::Gradient) {
    return isFixed && suitsKernels(destination, destination.area.columns, lanesOf(route.precision))
               ? OutputMode::Image
               : OutputMode::Rows;
  }
  const Range columns = route.area().columns;
  if (source.blendWeights() || route.blends) {
    if (!isFixed || !hasByteRows(destination, columns)) return OutputMode::Rows;
    const bool takesOneKernel = route.first == InputMode::MaskedImage &&
                                route.postProcess == PostProcess::None && !route.blends &&
                                isVerticalStep(route.stages.back(), Step::Kind::Interpolate) &&
                                route.stages.back().steps[0].size <= 4;
    return takesOneKernel ? OutputMode::MaskedImage : OutputMode::Image;
  }
  if (route.postProcess != PostProcess::None || route.first == InputMode::Products ||
      route.stages.empty())
    return OutputMode::Rows;
  const Stage& last =
      route.stages.end()[route.stages.back().kind == Stage::Kind::RowGains ? -2 : -1];
  // A small blur writes only planes that have the layout of its source.
  if (route.small && source.plane.sampleStride != destination.sampleStride) return OutputMode::Rows;
  if (isFixed && suitsPackedKernels(destination, columns))
    return route.small || isVerticalStep(last, Step::Kind::Interpolate) ? OutputMode::Image
                                                                        : OutputMode::Rows;
  if (!suitsKernels(destination, columns, lanesOf(route.precision))) return OutputMode::Rows;
  const Depth depth = destination.format.depth;
  const bool isOwnType =
      isFixed || depth == (route.precision == Precision::Float ? Depth::F32 : Depth::F64);
  const bool writes =
      isVerticalStep(last, Step::Kind::Interpolate)
          ? isOwnType || (route.precision == Precision::Float && depth == Depth::U16)
          : route.isSmallInFloats() ||
                (last.kind == (isFixed ? Stage::Kind::Small : Stage::Kind::Horizontal) &&
                 isOwnType);
  return writes ? OutputMode::Image : OutputMode::Rows;
}

Protection protectionOf(const Route& route, const Request& request) {
  const Plane& plane = route.source.plane;
  const Plane& destination = request.destinations[0];
  const auto has = [&](Stage::Kind kind) {
    return std::any_of(route.stages.begin(), route.stages.end(),
                       [&](const Stage& stage) { return stage.kind == kind; });
  };
  if (!overlaps(plane.cropped(route.read), request.destinations)) return Protection::None;
  // Where bands would share most of their rows, or read them all, one copy costs less.
  if (request.destinations.size() > 1 || !coincides(plane, destination) ||
      has(Stage::Kind::Recursion) || has(Stage::Kind::Matrices) ||
      2 * route.radius >= destination.area.rows.size())
    return Protection::Copy;
  // A decimation is done with a row before the later steps have made the output in its place.
  // So is a small blur of every other byte, which copies the rows that it takes.
  const bool readsInTime = route.blur.y->steps.empty() ||
                           isVerticalStep(route.stages[0], Step::Kind::Decimate) ||
                           (route.small && plane.sampleStride == 2);
  return readsInTime && !route.blur.isRotated() && route.precise.empty() && request.isAlone
             ? Protection::SharedRows
             : Protection::History;
}

/// Cuts the area into runs of columns, so that floats are computed only near thin pixels. The runs
/// stay wide, because each also has to read the blur's reach on both sides.
std::vector<Route> preciseRoutes(AxisCache& cache, const Source& source, Request request,
                                 const Blur& blur) {
  constexpr int kNarrowest = 192;
  constexpr int kMostColumns = 8;
  const Range all = request.area.columns;
  const int count =
      std::clamp(all.size() / std::max(kNarrowest, 2 * blur.x->radius), 1, kMostColumns);
  std::vector<Route> routes;
  routes.reserve(count);
  forEachBlock(
      all, static_cast<int>(padded<Fixed>(ceilDiv(all.size(), count))), [&](Range columns) {
        const Blur part(cache, source, *request.budget, {columns, request.area.rows},
                        request.whole);
        routes.push_back(
            {source, Precision::Float, request.budget, part, InputMode::Products, stagesOf(part)});
      });
  return routes;
}

/// Whether this is the plain blur of a box so tiny that products of matrices are the quickest way.
bool suitsMatrices(const Route& route, const Request& request) {
  constexpr int kLongestSide = kLargestBlock;
  const Source& source = route.source;
  const Plane& plane = source.plane;
  const Blur& blur = route.blur;
  return plane.format.depth == Depth::U8 && source.params.method == Method::Auto &&
         source.radii == std::array{AxisSpec::kUncut, AxisSpec::kUncut} && !blur.x->gains.empty() &&
         !blur.y->gains.empty() && !source.hasAlpha() && !source.blendWeights() &&
         request.postProcess == PostProcess::None && request.whole == plane.area &&
         plane.samplesIn(plane.area.columns) <= kLongestSide &&
         plane.area.rows.size() <= kLongestSide;
}

void chooseMatrices(AxisCache& cache, Route& route) {
  const Plane& plane = route.source.plane;
  const Shear sigmas = shearOf(route.source.params);
  route.precision = Precision::Fixed;
  route.matrices = {cache.matrix(sigmas.sigmaX, plane.area.columns.size(), plane.channels, true),
                    cache.matrix(sigmas.sigmaY, plane.area.rows.size(), 1, false)};
  route.stages = {{Stage::Kind::Matrices}};
  if (route.area().columns != plane.area.columns)
    route.stages.push_back({Stage::Kind::Crop, {}, {}, route.area().columns, plane.area.columns});
}

/// Whether one kernel can take a route's two stages. It gives the same bits, so the area and the
/// instruction set may count.
bool suitsSmallFloats(const Route& route, const Request& request) {
  // The ends of shorter rows would cost what their middle saves.
  constexpr std::size_t kShortestRow = 512;
  const Source& source = route.source;
  const Plane& plane = source.plane;
  const Stages& stages = route.stages;
  const Range columns = route.area().columns;
  if (route.precision != Precision::Float || plane.format.depth != Depth::F32 ||
      source.isDivided() || source.hasAlpha() || request.mixesFirst ||
      source.params.border == Border::Wrap || stages.size() != 2 ||
      !isVerticalStep(stages[0], Step::Kind::Convolve) || stages[1].kind != Stage::Kind::Horizontal)
    return false;
  const int radius = stages[0].steps[0].before;
  return radius == stages[1].steps[0].before &&
         smallFloatKernel(radius, plane.channels) != nullptr &&
         plane.area.columns.contains(columns) && plane.samplesIn(columns) >= kShortestRow &&
         suitsKernels(plane, columns, lanesOf(route.precision));
}

void chooseStages(AxisCache& cache, Route& route, const Request& request) {
  const Blur& blur = route.blur;
  const bool isFixed = route.precision == Precision::Fixed;
  // Gains enlarge errors at the border, where sharpening would show a seam, so allow less error.
  const int strictness = std::max(route.budget->strictness, blur.x->gains.empty() ? 1 : 8);
  if (isFixed && route.budget->strictness > 0 && !blur.isRotated() && !request.mixesFirst &&
      blur.y->beginsWith(Step::Kind::Convolve))
    route.small = cache.smallTaps(blur.x, blur.y, strictness);
  if (!route.small) {
    if (suitsMatrices(route, request)) return chooseMatrices(cache, route);
    route.stages = stagesOf(blur);
    if (suitsSmallFloats(route, request))
      route.stages = {{Stage::Kind::SmallFloats, route.stages[0].steps}};
    return;
  }
  route.stages = {{Stage::Kind::Small}};
  if (!blur.y->gains.empty()) route.stages.push_back({Stage::Kind::RowGains});
}

}  // namespace

Route routeOf(AxisCache& cache, const Source& source, const Request& given) {
  Request request = given;
  if (source.mask || source.hasAlpha()) request.budget = &kLongTails;
  Blur blur(cache, source, *request.budget, request.area, request.whole);
  const Precision precision = precisionFor(source, blur, request);
  Route route = {source, precision, request.budget, std::move(blur)};
  if (precision == Precision::Fixed && source.isDivided()) {
    route.precise = preciseRoutes(cache, source, request, route.blur);
    if (source.maskAsBytes) route.source.mask = source.maskAsBytes;
    route.budget = &kMaskedBytes;
    route.blur = Blur(cache, source, kMaskedBytes, request.area, request.whole);
    route.lowWeightFraction = lowWeightFractionOf(route.blur);
  }
  chooseStages(cache, route, request);
  route.postProcess = request.postProcess;
  route.limitsOvershoot = request.limitsOvershoot;
  route.blends = request.blends;
  route.first = inputModeOf(route, request);
  route.last = outputModeOf(route, request.destinations[0]);
  const bool needsRowGains = route.postProcess == PostProcess::None && !route.blends &&
                             !source.tileBlendWeights && !route.blur.y->gains.empty();
  if (route.last == OutputMode::Image)
    route.directRows = needsRowGains ? route.blur.y->unity : request.area.rows;

  Range columns = route.blur.sourceColumns();
  route.radius = route.blur.radius();
  if (route.limitsOvershoot) {
    columns = columns.joined(request.area.columns.grown(1).clipped(source.plane.area.columns));
    route.radius = std::max(route.radius, 1);
  }
  for (const Route& precise : route.precise) {
    columns = columns.joined(precise.blur.sourceColumns());
    route.radius = std::max(route.radius, precise.blur.radius());
  }
  const Range rows =
      request.area.rows.grown(route.radius).joined(route.blur.sourceRows(request.area.rows));
  route.read =
      route.matrices[0] ? source.plane.area : Area{columns, route.blur.vertical.sourcesOf(rows)};
  route.protection = protectionOf(route, request);
  return route;
}

Protection exactProtectionOf(const Plane& read, const Plane& destination) {
  if (coincides(read, destination)) return Protection::History;
  return overlaps(read, {&destination, 1}) ? Protection::Copy : Protection::None;
}

}  // namespace xbin
