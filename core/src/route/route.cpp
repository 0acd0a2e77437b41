#include "route/route.hpp"

#include "kernels/small/small_kernels.hpp"
#include "streams/memory.hpp"

namespace xbin {
namespace {

std::size_t lanesOf(Numbers numbers) { return kVectorLanes<Fixed> >> static_cast<int>(numbers); }

bool goesDown(const Stage& stage, Step::Kind kind) {
  return stage.kind == Stage::Kind::Down && stage.steps[0].kind == kind;
}

/// Whether the samples are every other byte, and a vector of them ends before the row's last one.
bool suitsWovenKernels(const Plane& plane, Range columns) {
  return plane.sampleStep == 2 && plane.samplesIn(columns) > kVectorLanes<Fixed>;
}

/// Whether the image and the mask both have, as bytes, all that the blur reads.
bool hasMaskedBytes(const Route& route) {
  const Source& source = route.source;
  const Blur& blur = route.blur;
  if (route.numbers != Numbers::Fixed || !source.mask || source.mask->factors != std::array{1, 1})
    return false;
  const Area read = {blur.sourceColumns(),
                     blur.vertical.sourcesOf(blur.sourceRows(blur.area.rows))};
  return read.clipped(source.mask->plane.area) == read &&
         hasByteRows(source.mask->plane, read.columns) && hasByteRows(source.plane, read.columns);
}

FirstStep firstStepOf(const Route& route, const Request& request) {
  const Source& source = route.source;
  const bool isFixed = route.numbers == Numbers::Fixed;
  const auto beginsWith = [&](Step::Kind kind) {
    return !route.stages.empty() && goesDown(route.stages[0], kind);
  };
  const bool decimates = !route.blur.isTurned() && beginsWith(Step::Kind::Decimate);
  if (request.mixesFirst) return FirstStep::Mixture;
  if (source.isDivided() || source.hasAlpha())
    return decimates && hasMaskedBytes(route) ? FirstStep::MaskedImage : FirstStep::Products;
  if (route.small || route.isSmallInFloats()) return FirstStep::Image;

  const Plane& plane = source.plane;
  const Range columns = route.blur.sourceColumns();
  if (isFixed && decimates && suitsWovenKernels(plane, columns)) return FirstStep::Woven;
  // A box in floats or doubles needs rows padded to whole vectors, which an image's rows are not.
  const bool takesImage =
      decimates || beginsWith(Step::Kind::Convolve) || (isFixed && beginsWith(Step::Kind::Box));
  // The kernels for doubles can read an image directly only if it holds doubles.
  const bool hasKernel = route.numbers != Numbers::Double || plane.format.depth == Depth::F64;
  return takesImage && hasKernel && suitsKernels(plane, columns, lanesOf(route.numbers))
             ? FirstStep::Image
             : FirstStep::Rows;
}

LastStep lastStepOf(const Route& route, const Plane& destination) {
  const Source& source = route.source;
  const bool isFixed = route.numbers == Numbers::Fixed;
  if (route.finish == Finish::Edges || route.finish == Finish::Gradient) {
    return isFixed && suitsKernels(destination, destination.area.columns, lanesOf(route.numbers))
               ? LastStep::Image
               : LastStep::Rows;
  }
  const Range columns = route.area().columns;
  if (source.blendWeights() || route.blends) {
    if (!isFixed || !hasByteRows(destination, columns)) return LastStep::Rows;
    const bool takesOneKernel = route.first == FirstStep::MaskedImage &&
                                route.finish == Finish::None && !route.blends &&
                                goesDown(route.stages.back(), Step::Kind::Interpolate) &&
                                route.stages.back().steps[0].size <= 4;
    return takesOneKernel ? LastStep::MaskedImage : LastStep::Image;
  }
  if (route.finish != Finish::None || route.first == FirstStep::Products || route.stages.empty())
    return LastStep::Rows;
  const Stage& last =
      route.stages.end()[route.stages.back().kind == Stage::Kind::RowGains ? -2 : -1];
  // A small blur writes only planes that have the layout of its source.
  if (route.small && source.plane.sampleStep != destination.sampleStep) return LastStep::Rows;
  if (isFixed && suitsWovenKernels(destination, columns))
    return route.small || goesDown(last, Step::Kind::Interpolate) ? LastStep::Image
                                                                  : LastStep::Rows;
  if (!suitsKernels(destination, columns, lanesOf(route.numbers))) return LastStep::Rows;
  const Depth depth = destination.format.depth;
  const bool isOwnType =
      isFixed || depth == (route.numbers == Numbers::Float ? Depth::F32 : Depth::F64);
  const bool writes =
      goesDown(last, Step::Kind::Interpolate)
          ? isOwnType || (route.numbers == Numbers::Float && depth == Depth::U16)
          : route.isSmallInFloats() ||
                (last.kind == (isFixed ? Stage::Kind::Small : Stage::Kind::Along) && isOwnType);
  return writes ? LastStep::Image : LastStep::Rows;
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
      2 * route.reach >= destination.area.rows.size())
    return Protection::Copy;
  // A decimation is done with a row before the later steps have made the output in its place.
  // So is a small blur of every other byte, which copies the rows that it takes.
  const bool readsInTime = route.blur.y->steps.empty() ||
                           goesDown(route.stages[0], Step::Kind::Decimate) ||
                           (route.small && plane.sampleStep == 2);
  return readsInTime && !route.blur.isTurned() && route.precise.empty() && request.isAlone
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
      std::clamp(all.size() / std::max(kNarrowest, 2 * blur.x->reach), 1, kMostColumns);
  std::vector<Route> routes;
  routes.reserve(count);
  forEachBlock(
      all, static_cast<int>(padded<Fixed>(ceilDiv(all.size(), count))), [&](Range columns) {
        const Blur part(cache, source, *request.budget, {columns, request.area.rows},
                        request.whole);
        routes.push_back(
            {source, Numbers::Float, request.budget, part, FirstStep::Products, stagesOf(part)});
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
         request.finish == Finish::None && request.whole == plane.area &&
         plane.samplesIn(plane.area.columns) <= kLongestSide &&
         plane.area.rows.size() <= kLongestSide;
}

void chooseMatrices(AxisCache& cache, Route& route) {
  const Plane& plane = route.source.plane;
  const Shear sigmas = shearOf(route.source.params);
  route.numbers = Numbers::Fixed;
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
  if (route.numbers != Numbers::Float || plane.format.depth != Depth::F32 || source.isDivided() ||
      source.hasAlpha() || request.mixesFirst || source.params.border == Border::Wrap ||
      stages.size() != 2 || !goesDown(stages[0], Step::Kind::Convolve) ||
      stages[1].kind != Stage::Kind::Along)
    return false;
  const int radius = stages[0].steps[0].before;
  return radius == stages[1].steps[0].before &&
         smallFloatKernel(radius, plane.channels) != nullptr &&
         plane.area.columns.contains(columns) && plane.samplesIn(columns) >= kShortestRow &&
         suitsKernels(plane, columns, lanesOf(route.numbers));
}

void chooseStages(AxisCache& cache, Route& route, const Request& request) {
  const Blur& blur = route.blur;
  const bool isFixed = route.numbers == Numbers::Fixed;
  // Gains enlarge errors at the border, where sharpening would show a seam, so allow less error.
  const int strictness = std::max(route.budget->strictness, blur.x->gains.empty() ? 1 : 8);
  if (isFixed && route.budget->strictness > 0 && !blur.isTurned() && !request.mixesFirst &&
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
  const Numbers numbers = numbersFor(source, blur, request);
  Route route = {source, numbers, request.budget, std::move(blur)};
  if (numbers == Numbers::Fixed && source.isDivided()) {
    route.precise = preciseRoutes(cache, source, request, route.blur);
    if (source.maskAsBytes) route.source.mask = source.maskAsBytes;
    route.budget = &kMaskedBytes;
    route.blur = Blur(cache, source, kMaskedBytes, request.area, request.whole);
    route.thinShare = thinShareOf(route.blur);
  }
  chooseStages(cache, route, request);
  route.finish = request.finish;
  route.limitsOvershoot = request.limitsOvershoot;
  route.blends = request.blends;
  route.first = firstStepOf(route, request);
  route.last = lastStepOf(route, request.destinations[0]);
  const bool needsRowGains = route.finish == Finish::None && !route.blends && !source.shares &&
                             !route.blur.y->gains.empty();
  if (route.last == LastStep::Image)
    route.directRows = needsRowGains ? route.blur.y->unity : request.area.rows;

  Range columns = route.blur.sourceColumns();
  route.reach = route.blur.reach();
  if (route.limitsOvershoot) {
    columns = columns.joined(request.area.columns.grown(1).clipped(source.plane.area.columns));
    route.reach = std::max(route.reach, 1);
  }
  for (const Route& precise : route.precise) {
    columns = columns.joined(precise.blur.sourceColumns());
    route.reach = std::max(route.reach, precise.blur.reach());
  }
  const Range rows =
      request.area.rows.grown(route.reach).joined(route.blur.sourceRows(request.area.rows));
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
