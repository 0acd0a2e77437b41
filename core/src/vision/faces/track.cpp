// Interpolates and extrapolates a face's box from its observations.
#include "vision/faces/track.hpp"

namespace xbin::vision {
namespace {

/// This is a fraction of a box's size. The default margin covers a face that is off by less.
constexpr double kSmallMove = 0.15;
/// In more seconds than this, a head can move away and come back.
constexpr double kLongestSteadyTime = 0.3;
/// A speed is measured over at least this many seconds, since boxes jitter.
constexpr double kSpeedTime = 0.09;
/// A box that has moved by a smaller fraction of its size counts as still.
constexpr double kJitter = 0.1;
constexpr std::ptrdiff_t kObservationsKept = 8;

Rect interpolated(const Observation& a, const Observation& b, double time) {
  const double fraction = (time - a.time) / (b.time - a.time);
  return {std::lerp(a.face.x, b.face.x, fraction), std::lerp(a.face.y, b.face.y, fraction),
          std::lerp(a.face.width, b.face.width, fraction),
          std::lerp(a.face.height, b.face.height, fraction)};
}

/// Continues the path beyond `*end`, at the speed measured between `*end` and the observations that
/// follow it towards `stop`.
template <class Iterator>
Rect extrapolated(Iterator end, Iterator stop, double time) {
  Iterator other = end;
  while (other + 1 != stop && std::abs(other->time - end->time) < kSpeedTime) ++other;
  if (other == end || relativeDistance(end->face, other->face) < kJitter) return end->face;
  const double fraction = (time - end->time) / (end->time - other->time);
  return end->face.moved(fraction * (end->face.centreX() - other->face.centreX()),
                         fraction * (end->face.centreY() - other->face.centreY()));
}

bool liesOnLine(const Observation& a, const Observation& middle, const Observation& b) {
  return relativeDistance(interpolated(a, b, middle.time), middle.face) <= kSmallMove / 2;
}

}  // namespace

std::vector<Observation>::const_iterator Track::firstFrom(std::int64_t frame) const {
  return std::partition_point(observations_.begin(), observations_.end(),
                              [&](const Observation& one) { return one.frame < frame; });
}

void Track::add(const Observation& observation) {
  observations_.insert(firstFrom(observation.frame), observation);
  bestScore_ = std::max(bestScore_, observation.face.score);
}

void Track::append(const Track& later) {
  for (const Observation& observation : later.observations_) add(observation);
}

void Track::forgetBefore(std::int64_t frame) {
  const auto needed = firstFrom(frame);
  if (needed - observations_.cbegin() > kObservationsKept)
    observations_.erase(observations_.begin(), needed - kObservationsKept);
}

void Track::rebase(const CameraPose& base) {
  for (Observation& observation : observations_)
    static_cast<Rect&>(observation.face) = base.inFrame(observation.face);
}

const Observation* Track::on(std::int64_t frame) const {
  const Observation& latest = latestBy(frame);
  return latest.frame == frame ? &latest : nullptr;
}

const Observation& Track::latestBy(std::int64_t frame) const {
  const auto after = firstFrom(frame + 1);
  return after == observations_.begin() ? *after : after[-1];
}

Rect Track::expectedAt(Moment moment) const {
  if (moment.frame <= first().frame)
    return extrapolated(observations_.begin(), observations_.end(), moment.time);
  if (moment.frame >= last().frame)
    return extrapolated(observations_.rbegin(), observations_.rend(), moment.time);
  const auto after = firstFrom(moment.frame);
  return interpolated(after[-1], *after, moment.time);
}

Rect Track::coverAt(Moment moment) const {
  const Rect expected = expectedAt(moment);
  if (spans(moment.frame)) return expected;
  const Rect& nearest = latestBy(moment.frame).face;
  return expected.joined(nearest).clipped(nearest.grown(nearest.longerSide()));
}

bool Track::isSteadyBetween(std::int64_t from, std::int64_t to) const {
  const auto a = firstFrom(from);
  const auto b = firstFrom(to);
  if (b->time - a->time > kLongestSteadyTime) return false;
  // If a face was moving and is then seen in the same place, it has gone further and come back.
  const Rect onward =
      extrapolated(std::make_reverse_iterator(a + 1), observations_.rend(), b->time);
  const bool standsStill = a != observations_.begin() &&
                           relativeDistance(a->face, b->face) <= kSmallMove &&
                           relativeDistance(onward, b->face) <= 3 * kSmallMove;
  return standsStill || (a != observations_.begin() && liesOnLine(a[-1], *a, *b)) ||
         (b + 1 != observations_.end() && liesOnLine(*a, *b, b[1]));
}

}  // namespace xbin::vision
