// Chooses the precision, the error budget and the mixing of an edge filter.
#include "route/edges.hpp"

#include <cmath>

#include "route/subareas.hpp"

namespace xbin {
namespace {

/// An edge filter magnifies the blur's rounding errors in proportion to sigma and gain. Beyond
/// these limits, the errors of Fixed would show.
constexpr double kLargestFixedEdgeSigma = 3;
constexpr double kLargestFixedEdgeGain = 1.5;
/// A normalized border enlarges Fixed rounding: above this sigma, a flat image would show edges.
constexpr double kLargestNormalizedSigma = 2;

std::array<double, 4> edgeAxes(const Params& params, double gain) {
  std::array<double, 4> axes = axesOf(params);
  for (int axis = 0; axis < 2; ++axis) {
    const double sigma = axis == 0 ? params.sigmaX : params.sigmaY;
    const double scale = gain / steepnessOf({sigma, params.method, params.degree});
    axes[2 * axis] *= scale;
    axes[2 * axis + 1] *= scale;
  }
  return axes;
}

/// Returns whether, at a small sigma, the tails of a direct blur of bytes may be cut as short as
/// for a plain blur. That changes an edge's strength by a third of a level at most, whereas the
/// aliasing of a decimation would show.
bool toleratesShortTails(const Source& source) {
  return source.plane.format.depth == Depth::U8 && source.params.method == Method::Auto &&
         std::min(source.params.sigmaX, source.params.sigmaY) >= 1;
}

/// Returns the divisor that keeps every mixture within the range of its channels.
double headroomOf(const std::vector<Sum>& mixtures) {
  double largest = 0;
  for (const Sum& sum : mixtures) {
    double total = 0;
    for (const Term& term : sum) total += std::abs(term.factor);
    largest = std::max(largest, total);
  }
  return largest;
}

EdgeRoute::Mixing mixingOf(const EdgeJob& job, const std::vector<Source>& sources) {
  using Mixing = EdgeRoute::Mixing;
  const auto picks = [&](const Sum& sum) {
    return sum.size() == 1 && sum[0].input == 0 && sum[0].factor == job.mixtures[0][0].factor;
  };
  const auto isWeighted = [](const Source& source) { return source.isWeighted(); };
  if (job.upsamplingX.factor > 1) return Mixing::Chroma;
  if (job.mixtures.empty()) return Mixing::None;
  if (std::all_of(job.mixtures.begin(), job.mixtures.end(), picks)) return Mixing::Picked;
  const bool isLinear = std::none_of(sources.begin(), sources.end(), isWeighted);
  return isLinear && job.mixtures.size() == 1 ? Mixing::BeforeBlur : Mixing::AfterBlur;
}

}  // namespace

EdgeRoute edgeRouteOf(AxisCache& cache, Arena& scratch, const EdgeJob& job) {
  const Source& first = job.sources[0];
  const Params& params = first.params;
  const double sigma = std::max(params.sigmaX, params.sigmaY);
  const bool isMild =
      sigma <= kLargestFixedEdgeSigma && job.gain <= kLargestFixedEdgeGain && !first.isRotated();
  const bool staysFlat =
      params.border != Border::Normalize ||
      (sigma <= kLargestNormalizedSigma && job.gain <= 1 && first.plane.sampleStride == 1);
  Precision coarsest =
      isMild && staysFlat && params.sigmaX == params.sigmaY ? Precision::Fixed : Precision::Float;
  const double headroom = job.mixtures.empty() ? 1 : headroomOf(job.mixtures);
  const std::array axes = edgeAxes(params, job.gain * job.scale * headroom);
  // The sum of n rounding errors grows as sqrt(n). Each mixture reads four samples, so n = 4 *
  // mixtures.
  const double magnification = std::sqrt(std::max<double>(job.mixtures.size(), 1)) * 2 *
                               std::max(std::hypot(axes[0], axes[1]), std::hypot(axes[2], axes[3]));

  std::vector<Source> sources;
  std::vector<Request> requests;
  for (const Source& source : job.sources) {
    Area area = job.destination.area.grown(1);
    if (!sources.empty())
      area = {job.upsamplingX.inputsOf(area.columns), job.upsamplingY.inputsOf(area.rows)};
    const Area whole = source.plane.area.grown(1);
    area = area.clipped(whole);
    sources.push_back(withoutUniformAlpha(scratch, source));
    const Budget* budget = source.plane.format.depth == Depth::U8 ? &kFine : &budgetAround(source);
    if (isMild && toleratesShortTails(source)) {
      sources.back().params.method = Method::Direct;
      budget = &kByteSlopes;
    }
    requests.push_back({.area = area,
                        .whole = whole,
                        .destinations = {&job.destination, 1},
                        .budget = budget,
                        .postProcess = PostProcess::Edges,
                        .magnification = magnification});
  }

  EdgeRoute route = {{}, mixingOf(job, sources), job.mixtures, axes};
  // All sources must have the same precision, so the loop starts again whenever one needs a higher
  // one.
  while (route.sources.size() < sources.size()) {
    Request& request = requests[route.sources.size()];
    request.coarsest = coarsest;
    request.mixesFirst = route.mixing == EdgeRoute::Mixing::BeforeBlur;
    route.sources.push_back(routeOf(cache, sources[route.sources.size()], request));
    coarsest = route.sources.back().precision;
    if (route.sources[0].precision != coarsest) route.sources.clear();
  }

  for (Sum& sum : route.mixtures) {
    for (Term& term : sum) term.factor /= headroom;
  }
  return route;
}

}  // namespace xbin
