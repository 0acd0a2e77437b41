// Gradients and edges. Both take differences of a blur that reaches one pixel past their area.
#include <cmath>
#include <deque>

#include "jobs/blurred_source.hpp"
#include "streams/gradient.hpp"
#include "streams/weighting.hpp"

namespace xbin {
namespace {

/// Edges magnify the blur's rounding by sigma. Beyond this, that of a float would show.
constexpr double kLargestFloatSigma = 500;

template <class Real>
Stream<Real>& blurAround(Band& band, const BlurredSource& source, Range rows) {
  return source.blur<Real>(band.arena, source.rowsFor(band, rows), rows);
}

template <class Real>
Task& gradient(Band& band, const BlurredSource& source) {
  return band.store<Real>(band.arena.make<Gradient<Real>>(
      band.arena, blurAround<Real>(band, source, band.rows.grown(1)),
      source.source().plane.channels));
}

/// Maps differences over two pixels to strengths along the kernel's axes.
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

/// An input's channels as planes, at the destination's resolution.
template <class Real>
Stream<Real>& planesOf(Band& band, const EdgeJob::Input& input, const BlurredSource& source,
                       Range columns) {
  Arena& arena = band.arena;
  const int channels = input.source.plane.channels;
  const Range rows = input.y.inputsOf(band.rows.grown(1));
  Stream<Real>* planes = &blurAround<Real>(band, source, rows);
  if (channels > 1) planes = &arena.make<Split<Real>>(arena, *planes, channels);
  if (input.x.factor == 1 && input.y.factor == 1) return *planes;
  return arena.make<Stretched<Real>>(arena, *planes, channels, source.area(), columns, input.x,
                                     input.y);
}

template <class Real>
Task& edges(Band& band, const EdgeJob& job, const std::deque<BlurredSource>& sources,
            const std::array<double, 4>& axes) {
  Arena& arena = band.arena;
  const Range columns = job.destination.area.columns.grown(1);
  EdgeMetric<Real> metric = {{}, 1, planePitch<Real>(columns.size())};
  std::copy(axes.begin(), axes.end(), metric.axes.begin());

  Stream<Real>* blurred = nullptr;
  if (job.mixtures.empty()) {
    blurred = &blurAround<Real>(band, sources[0], band.rows.grown(1));
  } else {
    const std::span inputs(arena.array<Ring<Real>*>(sources.size()), sources.size());
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      inputs[i] =
          &arena.make<Ring<Real>>(arena, planesOf<Real>(band, job.inputs[i], sources[i], columns));
    }
    blurred = &arena.make<Mixed<Real>>(arena, inputs, job.mixtures, columns.size());
    metric.planes = static_cast<int>(job.mixtures.size());
  }
  Stream<Real>& strengths =
      arena.make<Edges<Real>>(arena, *blurred, job.destination.channels,
                              job.destination.samplesIn(job.destination.area.columns), metric);
  return band.store<Real>(job.offset == 0 ? strengths
                                          : arena.make<Affine<Real>>(strengths, 1, job.offset));
}

}  // namespace

void run(Workspace& workspace, const GradientJob& job) {
  workspace.arena.reset();
  const BlurredSource source(workspace, job.source, job.destinations[0].area.grown(1),
                             Accuracy::Fine, job.destinations);
  workspace.runBands(job.destinations, source.reach(), [&](Band& band) -> Task& {
    return source.needsDouble() ? gradient<double>(band, source) : gradient<float>(band, source);
  });
}

void run(Workspace& workspace, const EdgeJob& job) {
  workspace.arena.reset();
  const std::span destinations(&job.destination, 1);
  const Params& params = job.inputs[0].source.params;
  const Area around = job.destination.area.grown(1);
  bool needsDouble = std::max(params.sigmaX, params.sigmaY) > kLargestFloatSigma;
  std::deque<BlurredSource> sources;
  for (const EdgeJob::Input& input : job.inputs) {
    const Area area = {input.x.inputsOf(around.columns), input.y.inputsOf(around.rows)};
    sources.emplace_back(workspace, input.source, area.clipped(input.source.plane.area.grown(1)),
                         Accuracy::Fine, destinations);
    needsDouble |= sources.back().needsDouble();
  }
  const std::array<double, 4> axes = edgeAxes(params, job.gain);
  workspace.runBands(destinations, sources[0].reach(), [&](Band& band) -> Task& {
    return needsDouble ? edges<double>(band, job, sources, axes)
                       : edges<float>(band, job, sources, axes);
  });
}

}  // namespace xbin
