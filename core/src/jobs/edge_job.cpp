// Edges: differences of a blur that reaches one pixel past the area, in mixtures of its channels.
#include <cmath>
#include <numeric>

#include "finish/gradient.hpp"
#include "jobs/blurred_source.hpp"
#include "jobs/pieces.hpp"

namespace xbin {
namespace {

/// Edges magnify the blur's rounding by sigma and gain. Beyond these, that of Fixed numbers and of
/// floats would show.
constexpr double kLargestFixedEdgeSigma = 3;
constexpr double kLargestFixedEdgeGain = 1.5;
constexpr double kLargestFloatEdgeSigma = 500;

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

/// For a small sigma, the tails of a direct blur of bytes may be cut as for a plain one. That moves
/// an edge by a third of a level at most, whereas the aliasing of a decimation would show.
bool bearsShortTails(const Source& source) {
  return source.plane.format.depth == Depth::U8 && source.params.method == Method::Auto &&
         std::min(source.params.sigmaX, source.params.sigmaY) >= 1;
}

/// The channel in each mixture, if each is one channel of the first source, all by the same factor.
std::vector<int> pickedChannels(const std::vector<Sum>& mixtures) {
  std::vector<int> channels;
  for (const Sum& sum : mixtures) {
    if (sum.size() != 1 || sum[0].input != 0 || sum[0].factor != mixtures[0][0].factor) return {};
    channels.push_back(sum[0].channel);
  }
  return channels;
}

/// What the mixtures must be divided by, so that none exceeds the range of its channels.
double headroomOf(const std::vector<Sum>& mixtures) {
  double largest = 0;
  for (const Sum& sum : mixtures) {
    double total = 0;
    for (const Term& term : sum) total += std::abs(term.factor);
    largest = std::max(largest, total);
  }
  return largest;
}

/// The plan for a job's edges, which builds the chain of each band.
class EdgeChains {
 public:
  EdgeChains(Workspace& workspace, const EdgeJob& job)
      : job_(job), mixtures_(job.mixtures), picked_(pickedChannels(job.mixtures)) {
    const Params& params = job.sources[0].params;
    const double sigma = std::max(params.sigmaX, params.sigmaY);
    const bool allowsFixed = sigma <= kLargestFixedEdgeSigma && job.gain <= kLargestFixedEdgeGain &&
                             shearOf(params).slope == 0;
    // A turned blur of bytes is allowed more error than floats add.
    const bool turnedBytes =
        shearOf(params).slope != 0 && job.sources[0].plane.format.depth == Depth::U8;
    needsDouble_ = sigma > kLargestFloatEdgeSigma && !turnedBytes;
    fixed_ = params.sigmaX == params.sigmaY;
    for (const Source& source : job.sources) {
      Area area = job.destination.area.grown(1);
      const bool stretched = !sources_.empty() && isSubsampled();
      if (stretched) area = {job.stretchX.inputsOf(area.columns), job.stretchY.inputsOf(area.rows)};
      area = area.clipped(source.plane.area.grown(1));
      Source own = withoutUniformAlpha(workspace.arena, source, area);
      Accuracy accuracy =
          source.plane.format.depth == Depth::U8 ? Accuracy::Fine : accuracyAround(source);
      if (allowsFixed && bearsShortTails(source)) {
        own.params.method = Method::Direct;
        accuracy = Accuracy::ByteSlopes;
      }
      const BlurredSource& added =
          sources_.emplace_back(workspace, own, BlurredSource::Use{area, accuracy, allowsFixed},
                                std::span(&job.destination, 1));
      needsDouble_ |= added.needsDouble();
      fixed_ &= added.isFixed();
      mixesFirst_ &= !stretched && !added.isWeighted();
    }
    mixesFirst_ &= mixtures_.size() == 1 && picked_.empty();

    const double headroom = mixtures_.empty() ? 1 : headroomOf(mixtures_);
    for (Sum& sum : mixtures_) {
      for (Term& term : sum) term.factor /= headroom;
    }
    axes_ = edgeAxes(params, job.gain * job.scale * headroom);
  }

  int reach() const { return sources_[0].blur().reach(); }

  void addTo(Band& band) const {
    if (fixed_) return add<Fixed>(band);
    needsDouble_ ? add<double>(band) : add<float>(band);
  }

 private:
  int sourceCount() const { return static_cast<int>(sources_.size()); }
  bool isSubsampled() const { return job_.stretchX.factor > 1; }

  template <class T>
  void add(Band& band) const {
    const Plane& destination = job_.destination;
    const Range rows = band.rows.grown(1);
    const int count = isSubsampled() ? 2 : std::max(static_cast<int>(mixtures_.size()), 1);
    auto& edges = band.arena.make<Edges<T>>(
        band.arena, isSubsampled() ? stretchedChroma<T>(band, rows) : layers<T>(band, rows), count,
        destination.area.columns.size(), destination.channels,
        EdgeMetric{axes_, job_.flat * kLevel<T>, job_.steepest * kLevel<T>});
    if (isSubsampled())
      edges.addLuma(band.arena, blurred<T>(band, sources_[0], rows), mixtures_[0][0].factor,
                    mixtures_[2][0].factor);
    band.store<T>(edges, {&destination, 1});
  }

  /// One blurred layer for each mixture.
  template <class T>
  Stream<T>& layers(Band& band, Range rows) const {
    Arena& arena = band.arena;
    const BlurredSource& first = sources_[0];
    if (mixtures_.empty()) return blurred<T>(band, first, rows);
    if (!picked_.empty()) return split(arena, blurred<T>(band, first, rows), first, picked_);
    if (mixesFirst_) return blurredMixture<T>(band, rows);
    return mixtureOfBlurs<T>(band, {0, sourceCount()}, mixtures_, rows);
  }

  /// What the first two mixtures have of chroma. It is mixed while it is small.
  template <class T>
  Stream<T>& stretchedChroma(Band& band, Range rows) const {
    Stream<T>& coarse = mixtureOfBlurs<T>(band, {1, sourceCount()}, std::span(mixtures_).first(2),
                                          job_.stretchY.inputsOf(rows));
    return band.arena.make<Stretched<T>>(band.arena, coarse, 2, sources_[1].area().rows,
                                         sources_[0].area().columns.size(), job_.stretchX,
                                         job_.stretchY);
  }

  /// The terms of some of the sources.
  template <class T>
  Stream<T>& mixtureOfBlurs(Band& band, Range which, std::span<const Sum> sums, Range rows) const {
    const auto inputs = layersOf<T>(
        band.arena, which,
        [&](const BlurredSource& source) -> Stream<T>& { return blurred<T>(band, source, rows); });
    return band.arena.make<Mixed<T>>(band.arena, inputs, sums,
                                     sources_[which.begin].area().columns.size());
  }

  /// A blur is linear, so a single mixture can be made first, and then takes a single blur.
  template <class T>
  Stream<T>& blurredMixture(Band& band, Range rows) const {
    const Blur& blur = sources_[0].blur();
    const Range columns = blur.sourceColumns();
    const auto inputs =
        layersOf<T>(band.arena, {0, sourceCount()}, [&](const BlurredSource& source) -> Stream<T>& {
          return band.arena.make<Pixels<T>>(band.arena, source.rowsFor(band, rows), columns,
                                            source.source().outside());
        });
    Stream<T>& mixture = band.arena.make<Mixed<T>>(band.arena, inputs, mixtures_, columns.size());
    double outside = 0;
    for (const Term& term : mixtures_[0])
      outside += term.factor * sources_[term.input].source().outside()(term.channel);
    return blur.apply(band.arena, mixture, 1, PerChannel::all(outside), rows.size());
  }

  /// A ring of layers for each of these sources, and null for the others.
  template <class T, class PixelsOf>
  std::span<Ring<T>*> layersOf(Arena& arena, Range which, const PixelsOf& pixelsOf) const {
    const std::span inputs(arena.array<Ring<T>*>(sources_.size()), sources_.size());
    std::fill(inputs.begin(), inputs.end(), nullptr);
    for (int i = which.begin; i < which.end; ++i) {
      const int channels = sources_[i].source().plane.channels;
      const std::span all(arena.array<int>(channels), channels);
      std::iota(all.begin(), all.end(), 0);
      inputs[i] =
          &arena.make<Ring<T>>(arena, split(arena, pixelsOf(sources_[i]), sources_[i], all));
    }
    return inputs;
  }

  template <class T>
  static Stream<T>& blurred(Band& band, const BlurredSource& source, Range rows) {
    return source.blurred<T>(band.arena, source.rowsFor(band, rows), rows);
  }

  template <class T>
  static Stream<T>& split(Arena& arena, Stream<T>& pixels, const BlurredSource& source,
                          std::span<const int> kept) {
    const int channels = source.source().plane.channels;
    return channels == 1 ? pixels : arena.make<Split<T>>(arena, pixels, channels, kept);
  }

  const EdgeJob& job_;
  std::vector<Sum> mixtures_;  ///< The job's, less the headroom that the axes make up for.
  std::vector<int> picked_;
  std::vector<BlurredSource> sources_;
  std::array<double, 4> axes_ = {};
  bool fixed_ = false;
  bool needsDouble_ = false;
  bool mixesFirst_ = true;
};

}  // namespace

void run(Workspace& workspace, const EdgeJob& job) {
  workspace.arena.reset();
  const EdgeChains chains(workspace, job);
  workspace.runBands(job.destination, chains.reach(), [&](Band& band) { chains.addTo(band); });
}

}  // namespace xbin
