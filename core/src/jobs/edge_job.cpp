// Runs an EdgeJob. It blurs an area that is one pixel larger on every side, and takes the
// differences of mixtures of the channels.
#include <numeric>

#include "chains/blur.hpp"
#include "jobs/job.hpp"
#include "postprocess/gradient.hpp"

namespace xbin {
namespace {

/// Builds one band's chain of streams.
template <class T>
class EdgeChain {
 public:
  EdgeChain(Band& band, const EdgeJob& job, const EdgeRoute& route)
      : band_(band), arena_(band.arena), job_(job), route_(route), rows_(band.rows.grown(1)) {}

  void add() const {
    const Plane& destination = job_.destination;
    const std::vector<Sum>& mixtures = route_.mixtures;
    const bool addsLuma = route_.mixing == EdgeRoute::Mixing::Chroma;
    const int count = addsLuma ? 2 : std::max(static_cast<int>(mixtures.size()), 1);
    auto& edges = arena_.make<Edges<T>>(
        arena_, channelRows(), count, destination.area.columns.size(), destination.channels,
        EdgeMetric{route_.axes, job_.flat * kLevel<T>, job_.steepest * kLevel<T>});
    if (addsLuma)
      edges.addLuma(arena_, blurred<T>({band_, first(), rows_}), mixtures[0][0].factor,
                    mixtures[2][0].factor);
    band_.store<T>(edges, {&destination, 1}, first().directRows);
  }

 private:
  const Route& first() const { return route_.sources[0]; }

  /// Returns a stream with one blurred channel row for each mixture, or the blurred pixels if there
  /// are no mixtures.
  Stream<T>& channelRows() const {
    using Mixing = EdgeRoute::Mixing;
    const std::span mixtures = route_.mixtures;
    if (route_.mixing == Mixing::BeforeBlur) return blurredMixture();
    if (route_.mixing == Mixing::AfterBlur) return mixtureOfBlurs(0, mixtures, rows_);
    if (route_.mixing == Mixing::Chroma) {
      Stream<T>& coarse = mixtureOfBlurs(1, mixtures.first(2), job_.upsamplingY.inputsOf(rows_));
      return arena_.make<Upsampled<T>>(arena_, coarse, 2, route_.sources[1].area().rows,
                                       first().area().columns.size(), job_.upsamplingX,
                                       job_.upsamplingY);
    }
    Stream<T>& pixels = blurred<T>({band_, first(), rows_});
    if (route_.mixing == Mixing::None) return pixels;
    const std::span picked(arena_.array<int>(mixtures.size()), mixtures.size());
    for (std::size_t i = 0; i < picked.size(); ++i) picked[i] = mixtures[i][0].channel;
    return split(pixels, first(), picked);
  }

  /// Blurs the sources from the index `from` on, and sums the terms that refer to them.
  Stream<T>& mixtureOfBlurs(std::size_t from, std::span<const Sum> sums, Range rows) const {
    const auto inputs = channelRowsOf(from, [&](const Route& source) -> Stream<T>& {
      return blurred<T>({band_, source, rows});
    });
    return arena_.make<Mixed<T>>(arena_, inputs, sums, route_.sources[from].area().columns.size());
  }

  Stream<T>& blurredMixture() const {
    const ChainStart start(band_, first(), rows_);
    const Range columns = first().read.columns;
    const auto inputs = channelRowsOf(0, [&](const Route& source) -> Stream<T>& {
      return (&source == &first() ? start : ChainStart(band_, source, rows_))
          .template pixels<T>(columns);
    });
    Stream<T>& mixture = arena_.make<Mixed<T>>(arena_, inputs, route_.mixtures, columns.size());
    double outside = 0;
    for (const Term& term : route_.mixtures[0])
      outside += term.factor * route_.sources[term.input].source.outside()(term.channel);
    return buildStages(first().stages, start, mixture, 1, PerChannel::all(outside));
  }

  /// Returns a ring of channel rows for each source from the index `from` on, and null for the
  /// others.
  template <class PixelsOf>
  std::span<Ring<T>*> channelRowsOf(std::size_t from, const PixelsOf& pixelsOf) const {
    const std::span inputs(arena_.array<Ring<T>*>(route_.sources.size()), route_.sources.size());
    std::fill(inputs.begin(), inputs.end(), nullptr);
    for (std::size_t i = from; i < inputs.size(); ++i) {
      const Route& source = route_.sources[i];
      const int channels = source.source.plane.channels;
      const std::span all(arena_.array<int>(channels), channels);
      std::iota(all.begin(), all.end(), 0);
      inputs[i] = &arena_.make<Ring<T>>(arena_, split(pixelsOf(source), source, all));
    }
    return inputs;
  }

  Stream<T>& split(Stream<T>& pixels, const Route& source, std::span<const int> kept) const {
    const int channels = source.source.plane.channels;
    return channels == 1 ? pixels : arena_.make<Split<T>>(arena_, pixels, channels, kept);
  }

  Band& band_;
  Arena& arena_;
  const EdgeJob& job_;
  const EdgeRoute& route_;
  Range rows_;  ///< The band needs these rows of the blur.
};

}  // namespace

void run(Workspace& workspace, const EdgeJob& job) {
  workspace.arena.reset();
  EdgeRoute route = edgeRouteOf(workspace.axes, workspace.arena, job);
  for (Route& source : route.sources) prepare(workspace.arena, source);
  workspace.runBands(job.destination, rowCostOf(route.sources[0]), [&](Band& band) {
    withPrecision(route.sources[0].precision,
                  [&]<class T>(T) { EdgeChain<T>(band, job, route).add(); });
  });
}

}  // namespace xbin
