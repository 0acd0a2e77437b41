// Chooses a route: its stages, how pixels enter and leave it, and how its source is protected.
#include "route/route.hpp"

#include "kernels/small/small_kernels.hpp"
#include "passes/small.hpp"
#include "passes/small_floats.hpp"
#include "postprocess/blend.hpp"
#include "postprocess/gradient.hpp"
#include "streams/memory.hpp"
#include "weighting/masked_writer.hpp"

namespace xbin {
namespace {

std::size_t lanesOf(Precision precision) {
  return kVectorLanes<Fixed> >> static_cast<int>(precision);
}

bool isVerticalStep(const Stage& stage, Step::Kind kind) {
  return stage.kind == Stage::Kind::Vertical && stage.steps[0].kind == kind;
}

/// Returns whether the image and the mask both hold everything that the blur reads, as bytes that
/// Fixed kernels can read directly.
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
  if (source.isWeighted())
    return decimates && hasMaskedBytes(route) ? InputMode::MaskedImage : InputMode::Products;
  if (route.small || route.isSmallInFloats()) return InputMode::Image;

  const Plane& plane = source.plane;
  const Range columns = route.blur.sourceColumns();
  if (isFixed && decimates && suitsPackedKernels(plane, columns)) return InputMode::Packed;
  // A box filter in floats or doubles needs rows that are padded to whole vectors, which an image's
  // rows are not.
  const bool takesImage = decimates || beginsWith(Step::Kind::Convolve) ||
                          (isFixed && beginsWith(Step::Kind::BoxFilter));
  // The kernels for doubles can read an image directly only if it holds doubles.
  const bool hasKernel = route.precision != Precision::Double || plane.format.depth == Depth::F64;
  return takesImage && hasKernel && suitsKernels(plane, columns, lanesOf(route.precision))
             ? InputMode::Image
             : InputMode::Rows;
}

/// Asks the stream that the route's last stage will become whether it can write the destination.
template <class T>
bool lastStageCanWrite(const Route& route, const Plane& destination) {
  const Range columns = route.area().columns;
  // RowGains lets the stage before it write the rows whose gain is one, so that stage decides.
  const Stage& last =
      route.stages.end()[route.stages.back().kind == Stage::Kind::RowGains ? -2 : -1];
  switch (last.kind) {
    case Stage::Kind::Small:
      return SmallBlur::canWrite(route.source.plane, destination, columns);
    case Stage::Kind::SmallFloats:
      return SmallFloatBlur::canWrite(destination, columns);
    case Stage::Kind::Vertical:
      return VerticalStep<Ring<T>, T>::canWrite(last.steps[0], destination, columns);
    case Stage::Kind::Horizontal:
      return HorizontalConvolution<T>::canWrite(destination, columns);
    default:
      return false;
  }
}

/// Returns whether the blur's last stage is also the end of the chain, apart from any blend.
bool endsInStage(const Route& route) {
  return route.postProcess == PostProcess::None && !route.isWeighted() && !route.stages.empty();
}

/// Returns whether MaskedWriter can run the last stage, and only the division and the mask's blend
/// follow it.
bool suitsMaskedWriter(const Route& route) {
  if (route.input != InputMode::MaskedImage || route.postProcess != PostProcess::None ||
      route.blends)
    return false;
  const Stage& last = route.stages.back();
  return last.kind == Stage::Kind::Vertical && MaskedWriter::canTake(last.steps[0]);
}

OutputMode outputModeOf(const Route& route, const Plane& destination) {
  if (route.endsInBlend()) {
    const OutputMode output = outputModeOfBlend(route.precision, destination, route.area().columns);
    return output == OutputMode::Image && suitsMaskedWriter(route) ? OutputMode::MaskedImage
                                                                   : output;
  }
  const bool writes = withPrecision(route.precision, [&]<class T>(T) {
    if (route.postProcess == PostProcess::Edges)
      return Edges<T>::canWrite(destination, destination.area.columns);
    return endsInStage(route) && lastStageCanWrite<T>(route, destination);
  });
  return writes ? OutputMode::Image : OutputMode::Rows;
}

/// Returns whether some stage reads all rows of the source, whichever rows it is asked for.
bool readsAllRows(const Route& route) {
  return std::any_of(route.stages.begin(), route.stages.end(), [](const Stage& stage) {
    return stage.kind == Stage::Kind::Recursion || stage.kind == Stage::Kind::Matrices;
  });
}

/// Returns whether the chain is done with each row of the source before it writes the output in its
/// place.
bool readsBeforeWriting(const Route& route) {
  if (route.blur.isRotated() || !route.precise.empty()) return false;
  // A decimation reads ahead of the later steps. A small blur copies the rows of a packed plane as
  // it reads them.
  const bool copiesRows = route.small && route.source.plane.sampleStride == 2;
  return route.blur.y->steps.empty() || isVerticalStep(route.stages[0], Step::Kind::Decimate) ||
         copiesRows;
}

Protection protectionOf(const Route& route, const Request& request) {
  const Plane& plane = route.source.plane;
  const Plane& destination = request.destinations[0];
  if (!overlaps(plane.cropped(route.read), request.destinations)) return Protection::None;
  const bool isInPlace = request.destinations.size() == 1 && coincides(plane, destination);
  const bool sharesMostRows = 2 * route.radius >= destination.area.rows.size();
  // Where bands would share most of their rows, or read them all, one copy costs less.
  if (!isInPlace || sharesMostRows || readsAllRows(route)) return Protection::Copy;
  return request.isAlone && readsBeforeWriting(route) ? Protection::SharedRows
                                                      : Protection::History;
}

/// Returns the routes in floats for low-weight pixels. The area is cut into ranges of columns, so
/// that floats are computed only near such pixels. The ranges stay wide, because each must also
/// read the blur's radius on both sides.
std::vector<Route> preciseRoutes(AxisCache& cache, const Source& source, Request request,
                                 const Blur& blur) {
  constexpr int kNarrowest = 192;
  constexpr int kMostRoutes = 8;
  const Range all = request.area.columns;
  const int count =
      std::clamp(all.size() / std::max(kNarrowest, 2 * blur.x->radius), 1, kMostRoutes);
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

/// Returns whether the filter kernel is an uncut Gaussian, and the caller leaves the method open.
bool isDefaultGaussian(const Source& source) {
  return source.params.method == Method::Auto &&
         source.radii == std::array{AxisSpec::kUncut, AxisSpec::kUncut};
}

/// Returns whether this is the plain blur of an image so tiny, such as a small box in a frame, that
/// two matrix products are the quickest way.
bool suitsMatrices(const Route& route, const Request& request) {
  constexpr int kLongestSide = kLargestBlock;
  const Source& source = route.source;
  const Plane& plane = source.plane;
  const Blur& blur = route.blur;
  const bool isTiny =
      plane.samplesIn(plane.area.columns) <= kLongestSide && plane.area.rows.size() <= kLongestSide;
  const bool normalizesBothAxes = !blur.x->gains.empty() && !blur.y->gains.empty();
  const bool isPlainBlur =
      !source.hasAlpha() && !source.blendWeights() && request.postProcess == PostProcess::None;
  const bool isWholeImageOfBytes = plane.format.depth == Depth::U8 && request.whole == plane.area;
  return isTiny && normalizesBothAxes && isPlainBlur && isWholeImageOfBytes &&
         isDefaultGaussian(source);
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

/// Returns whether the stages are a vertical and then a horizontal convolution of the same radius.
bool isSquareConvolution(const Stages& stages) {
  return stages.size() == 2 && isVerticalStep(stages[0], Step::Kind::Convolve) &&
         stages[1].kind == Stage::Kind::Horizontal &&
         stages[0].steps[0].before == stages[1].steps[0].before;
}

/// Returns whether one kernel can run the route's two stages. It gives the same bits as they do, so
/// this choice may depend on the area and on the instruction set.
bool suitsSmallFloats(const Route& route, const Request& request) {
  // In a shorter row, the two ends would cost as much time as the kernel saves in the middle.
  constexpr std::size_t kShortestRow = 512;
  const Source& source = route.source;
  const Plane& plane = source.plane;
  const Stages& stages = route.stages;
  const Range columns = route.area().columns;
  const bool isAllFloats = route.precision == Precision::Float && plane.format.depth == Depth::F32;
  const bool blursPixelsAsTheyAre = !source.isWeighted() && !request.mixesFirst;
  if (!isAllFloats || !blursPixelsAsTheyAre || source.params.border == Border::Wrap) return false;
  const bool hasLongRowsInside =
      plane.area.columns.contains(columns) && plane.samplesIn(columns) >= kShortestRow;
  return hasLongRowsInside && isSquareConvolution(stages) &&
         suitsKernels(plane, columns, lanesOf(route.precision)) &&
         smallFloatKernel(stages[0].steps[0].before, plane.channels) != nullptr;
}

/// Returns whether a small blur may take the place of the stages, provided that their taps suit it.
bool allowsSmallBlur(const Route& route, const Request& request) {
  const bool allowsRounding = route.precision == Precision::Fixed && route.budget->strictness > 0;
  const bool convolvesColumns =
      !route.blur.isRotated() && route.blur.y->beginsWith(Step::Kind::Convolve);
  return allowsRounding && convolvesColumns && !request.mixesFirst;
}

void chooseStages(AxisCache& cache, Route& route, const Request& request) {
  const Blur& blur = route.blur;
  // Gains enlarge errors at the border, where sharpening would show a seam, so less error is
  // allowed with them.
  const int strictness = std::max(route.budget->strictness, blur.x->gains.empty() ? 1 : 8);
  if (allowsSmallBlur(route, request)) route.small = cache.smallTaps(blur.x, blur.y, strictness);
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
  route.input = inputModeOf(route, request);
  route.output = outputModeOf(route, request.destinations[0]);
  const bool needsRowGains =
      endsInStage(route) && !route.endsInBlend() && !route.blur.y->gains.empty();
  if (route.output == OutputMode::Image)
    route.directRows = needsRowGains ? route.blur.y->unitGains : request.area.rows;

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

OutputMode outputModeOfBlend(Precision precision, const Plane& destination, Range columns) {
  const bool writes = withPrecision(
      precision, [&]<class T>(T) { return Blended<T>::canWrite(destination, columns); });
  return writes ? OutputMode::Image : OutputMode::Rows;
}

}  // namespace xbin
