// Gradients and edges. Both take differences of a blur that reaches one pixel past their area.
#include <cmath>
#include <deque>

#include "finish/gradient.hpp"
#include "jobs/blurred_source.hpp"

namespace xbin {
namespace {

/// Edges magnify the blur's rounding by sigma and gain. Beyond these, that of Fixed numbers and of
/// floats would show.
constexpr double kLargestFixedSigma = 3;
constexpr double kLargestFixedGain = 1.5;
constexpr double kLargestFloatSigma = 500;

/// Just outside a normalized border, all the weight comes from the kernel's tail.
Accuracy accuracyAround(const Source& source) {
  return source.params.border == Border::Normalize ? Accuracy::LongTails : Accuracy::Fine;
}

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

/// Whether each mixture is the first source's channel of its own number, all weighted alike.
bool picksChannels(const std::vector<Sum>& mixtures) {
  int channel = 0;
  return std::ranges::all_of(mixtures, [&](const Sum& sum) {
    return sum.size() == 1 && sum[0].input == 0 && sum[0].channel == channel++ &&
           sum[0].weight == 1;
  });
}

/// One layer for each mixture. Subsampled sources are mixed first, while they are small.
template <class Real>
Stream<Real>& mixturesOf(Band& band, const EdgeJob& job, const std::deque<BlurredSource>& sources) {
  Arena& arena = band.arena;
  const Range rows = band.rows.grown(1);
  const auto layersOf = [&](const BlurredSource& source, Range own) -> Stream<Real>& {
    Stream<Real>& pixels = blurAround<Real>(band, source, own);
    const int channels = source.source().plane.channels;
    return channels == 1 ? pixels : arena.make<Split<Real>>(arena, pixels, channels);
  };
  if (picksChannels(job.mixtures)) return layersOf(sources[0], rows);

  const auto mixed = [&](std::size_t first, std::size_t end, Range own,
                         Stream<Real>* base) -> Stream<Real>& {
    const std::span inputs(arena.array<Ring<Real>*>(sources.size()), sources.size());
    std::ranges::fill(inputs, nullptr);
    for (std::size_t i = first; i < end; ++i)
      inputs[i] = &arena.make<Ring<Real>>(arena, layersOf(sources[i], own));
    return arena.make<Mixed<Real>>(arena, inputs, job.mixtures,
                                   sources[first].area().columns.size(), base);
  };
  if (job.stretchX.factor == 1) return mixed(0, sources.size(), rows, nullptr);
  Stream<Real>& stretched = arena.make<Stretched<Real>>(
      arena, mixed(1, sources.size(), job.stretchY.inputsOf(rows), nullptr), job.mixtures.size(),
      sources[1].area().rows, sources[0].area().columns.size(), job.stretchX, job.stretchY);
  return mixed(0, 1, rows, &stretched);
}

template <class Real>
Task& edges(Band& band, const EdgeJob& job, const std::deque<BlurredSource>& sources,
            const std::array<double, 4>& axes) {
  EdgeMetric<Real> metric = {{},
                             std::max(static_cast<int>(job.mixtures.size()), 1),
                             layerPitch<Real>(sources[0].area().columns.size()),
                             static_cast<Real>(job.offset)};
  std::copy(axes.begin(), axes.end(), metric.axes.begin());
  Stream<Real>& blurred = job.mixtures.empty()
                              ? blurAround<Real>(band, sources[0], band.rows.grown(1))
                              : mixturesOf<Real>(band, job, sources);
  return band.store<Real>(band.arena.make<Edges<Real>>(
      band.arena, blurred, job.destination.channels,
      job.destination.samplesIn(job.destination.area.columns), metric));
}

}  // namespace

void run(Workspace& workspace, const GradientJob& job) {
  workspace.arena.reset();
  const BlurredSource source(workspace, job.source, job.destinations[0].area.grown(1),
                             accuracyAround(job.source), false, job.destinations);
  workspace.runBands(job.destinations, source.reach(), [&](Band& band) -> Task& {
    return source.needsDouble() ? gradient<double>(band, source) : gradient<float>(band, source);
  });
}

void run(Workspace& workspace, const EdgeJob& job) {
  workspace.arena.reset();
  const std::span destinations(&job.destination, 1);
  const Params& params = job.sources[0].params;
  const double sigma = std::max(params.sigmaX, params.sigmaY);
  const bool allowsFixed = sigma <= kLargestFixedSigma && job.gain <= kLargestFixedGain;
  bool needsDouble = sigma > kLargestFloatSigma;
  std::deque<BlurredSource> sources;
  for (const Source& source : job.sources) {
    Area area = job.destination.area.grown(1);
    if (!sources.empty())
      area = {job.stretchX.inputsOf(area.columns), job.stretchY.inputsOf(area.rows)};
    area = area.clipped(source.plane.area.grown(1));
    // Stretching spreads the rounding of chroma further, so that stays in floats.
    const bool fixed = allowsFixed && (sources.empty() || job.stretchX.factor == 1);
    const bool bytes = source.plane.format.depth == Depth::U8;
    sources.emplace_back(workspace, source, area, bytes ? Accuracy::Fine : accuracyAround(source),
                         fixed, destinations);
    needsDouble |= sources.back().needsDouble();
  }
  const std::array<double, 4> axes = edgeAxes(params, job.gain);
  workspace.runBands(destinations, sources[0].reach(), [&](Band& band) -> Task& {
    return needsDouble ? edges<double>(band, job, sources, axes)
                       : edges<float>(band, job, sources, axes);
  });
}

}  // namespace xbin
