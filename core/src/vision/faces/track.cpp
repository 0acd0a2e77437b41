#include "vision/faces/track.hpp"

namespace xbin::vision {
namespace {

/// A share of a box's size. The usual margin covers a face that is off by less.
constexpr double kSmallMove = 0.15;
/// In more seconds than this, a head can move away and come back.
constexpr double kLongestSteadyTime = 0.3;
/// A speed is taken over at least so many seconds, since boxes jitter.
constexpr double kSpeedTime = 0.09;
/// A box that has moved by a smaller share of its size stands still.
constexpr double kJitter = 0.1;
constexpr std::ptrdiff_t kSightingsKept = 8;

Rect interpolated(const Sighting& a, const Sighting& b, double time) {
  const double share = (time - a.time) / (b.time - a.time);
  return {std::lerp(a.face.x, b.face.x, share), std::lerp(a.face.y, b.face.y, share),
          std::lerp(a.face.width, b.face.width, share),
          std::lerp(a.face.height, b.face.height, share)};
}

/// Continues the path beyond `*end`, with the speed that it has from there towards `stop`.
template <class Iterator>
Rect extrapolated(Iterator end, Iterator stop, double time) {
  Iterator other = end;
  while (other + 1 != stop && std::abs(other->time - end->time) < kSpeedTime) ++other;
  if (other == end || relativeDistance(end->face, other->face) < kJitter) return end->face;
  const double share = (time - end->time) / (end->time - other->time);
  return end->face.moved(share * (end->face.centreX() - other->face.centreX()),
                         share * (end->face.centreY() - other->face.centreY()));
}

bool liesOnLine(const Sighting& a, const Sighting& middle, const Sighting& b) {
  return relativeDistance(interpolated(a, b, middle.time), middle.face) <= kSmallMove / 2;
}

}  // namespace

std::vector<Sighting>::const_iterator Track::firstFrom(std::int64_t frame) const {
  return std::partition_point(sightings_.begin(), sightings_.end(),
                              [&](const Sighting& one) { return one.frame < frame; });
}

void Track::add(const Sighting& sighting) {
  sightings_.insert(firstFrom(sighting.frame), sighting);
  bestScore_ = std::max(bestScore_, sighting.face.score);
}

void Track::append(const Track& later) {
  for (const Sighting& sighting : later.sightings_) add(sighting);
}

void Track::forgetBefore(std::int64_t frame) {
  const auto needed = firstFrom(frame);
  if (needed - sightings_.cbegin() > kSightingsKept)
    sightings_.erase(sightings_.begin(), needed - kSightingsKept);
}

void Track::rebase(const CameraPose& base) {
  for (Sighting& sighting : sightings_)
    static_cast<Rect&>(sighting.face) = base.inFrame(sighting.face);
}

const Sighting* Track::on(std::int64_t frame) const {
  const Sighting& latest = latestBy(frame);
  return latest.frame == frame ? &latest : nullptr;
}

const Sighting& Track::latestBy(std::int64_t frame) const {
  const auto after = firstFrom(frame + 1);
  return after == sightings_.begin() ? *after : after[-1];
}

Rect Track::expectedAt(Moment moment) const {
  if (moment.frame <= first().frame)
    return extrapolated(sightings_.begin(), sightings_.end(), moment.time);
  if (moment.frame >= last().frame)
    return extrapolated(sightings_.rbegin(), sightings_.rend(), moment.time);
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
  // A face that was on its way, and then is where it was, has gone further and come back.
  const Rect onward = extrapolated(std::make_reverse_iterator(a + 1), sightings_.rend(), b->time);
  const bool standsStill = a != sightings_.begin() &&
                           relativeDistance(a->face, b->face) <= kSmallMove &&
                           relativeDistance(onward, b->face) <= 3 * kSmallMove;
  return standsStill || (a != sightings_.begin() && liesOnLine(a[-1], *a, *b)) ||
         (b + 1 != sightings_.end() && liesOnLine(*a, *b, b[1]));
}

}  // namespace xbin::vision
