// Matches faces to tracks greedily, with the closest pair first, and joins broken tracks.
#include "vision/faces/tracks.hpp"

namespace xbin::vision {
namespace {

/// Two faces side by side are further apart than this fraction of their height.
constexpr double kFurthestMatch = 0.6;
constexpr double kLargestGrowth = 2;
/// Boxes with this intersection over union cover each other's faces.
constexpr double kSameBoxOverlap = 0.7;
/// A held box adds nothing if this fraction of it lies within a face that was found.
constexpr double kCoveredFraction = 0.9;

double matchDistance(const Rect& a, const Rect& b) {
  const auto [smaller, larger] = std::minmax({a.longerSide(), b.longerSide()});
  return larger > kLargestGrowth * smaller ? HUGE_VAL
                                           : relativeDistance(a, b) + (1 - smaller / larger) / 4;
}

Detection withBox(Detection face, const Rect& box) {
  static_cast<Rect&>(face) = box;
  return face;
}

/// Where a hand or the edge of a window hides half of a face, the network reports the rest, with a
/// lower score. A box that shrank like that would expose the face, so it is joined with the
/// expected box.
Observation withoutShrinking(Observation observation, const Track& track) {
  const Rect expected = track.expectedAt(observation);
  const Detection& face = observation.face;
  const bool isPart =
      face.area() < 0.8 * expected.area() && face.clipped(expected).area() > 0.8 * face.area();
  if (isPart && face.score < track.latestBy(observation.frame).face.score - 0.05)
    observation.face = withBox(face, face.joined(expected));
  return observation;
}

struct Match {
  double distance;
  std::size_t track;
  std::size_t observation;
};

/// Returns the pairs of a track and an observation that may be one face, with the closest first. A
/// face may have kept its speed, or stopped.
std::vector<Match> possibleMatches(Moment moment, const std::vector<Observation>& observations,
                                   const TrackList& tracks) {
  std::vector<Match> matches;
  for (std::size_t t = 0; t < tracks.size(); ++t) {
    const Rect expected = tracks[t]->expectedAt(moment);
    const Rect& stopped = tracks[t]->latestBy(moment.frame).face;
    const Rect vicinity = expected.joined(stopped).grown(stopped.longerSide());
    for (std::size_t s = 0; s < observations.size(); ++s) {
      const Rect& face = observations[s].face;
      if (!vicinity.touches(face)) continue;
      const double distance = std::min(matchDistance(expected, face), matchDistance(stopped, face));
      if (distance <= kFurthestMatch) matches.push_back({distance, t, s});
    }
  }
  std::stable_sort(matches.begin(), matches.end(),
                   [](const Match& a, const Match& b) { return a.distance < b.distance; });
  return matches;
}

}  // namespace

Detections expectedOn(const WaitingFrame& frame, const TrackList& tracks, double threshold) {
  Detections faces;
  for (const Track* track : tracks) {
    if (!track->isConfirmed(threshold)) continue;
    faces.push_back(
        withBox(track->latestBy(frame.frame).face, frame.pose.inFrame(track->expectedAt(frame))));
  }
  return faces;
}

void carryOver(Track& track, const WaitingFrame& frame, const Rect& box) {
  track.add({frame, withBox(track.latestBy(frame.frame).face, frame.pose.inScene(box))});
}

TrackList Tracks::around(const WaitingFrame& frame, double vicinity,
                         std::int64_t lastDetectedFrame) {
  TrackList near;
  for (Track& track : tracks_) {
    const bool isRecent =
        track.last().frame >= lastDetectedFrame || track.last().time + vicinity >= frame.time;
    if (track.shot == frame.shot && isRecent) near.push_back(&track);
  }
  return near;
}

TrackList Tracks::assign(const WaitingFrame& frame, const Detections& faces,
                         const TrackList& candidates, const TrackList& ignored, double threshold) {
  std::vector<Observation> observations;
  for (const Detection& face : faces)
    observations.push_back({frame, withBox(face, frame.pose.inScene(face))});
  std::vector<bool> isTaken(observations.size());
  std::vector<bool> isServed(candidates.size());
  for (const auto& [distance, t, s] : possibleMatches(frame, observations, candidates)) {
    if (isTaken[s] || isServed[t]) continue;
    isTaken[s] = isServed[t] = true;
    Track& track = *candidates[t];
    if (!track.on(frame.frame) &&
        std::find(ignored.begin(), ignored.end(), &track) == ignored.end())
      track.add(withoutShrinking(observations[s], track));
  }
  TrackList fresh;
  for (std::size_t s = 0; s < observations.size(); ++s) {
    if (!isTaken[s] && faces[s].score >= threshold)
      fresh.push_back(&tracks_.emplace_back(frame.shot, observations[s]));
  }
  return fresh;
}

void Tracks::joinFragments() {
  for (auto lone = tracks_.begin(); lone != tracks_.end();) {
    const Observation& seen = lone->first();
    const auto passesIt = [&](const Track& track) {
      return track.first().frame < seen.frame && seen.frame < track.last().frame &&
             !track.on(seen.frame) &&
             intersectionOverUnion(track.expectedAt(seen), seen.face) >= kSameBoxOverlap;
    };
    const bool isLone = lone->id == 0 && seen.frame == lone->last().frame;
    lone = isLone && std::any_of(tracks_.begin(), tracks_.end(), passesIt) ? tracks_.erase(lone)
                                                                           : std::next(lone);
  }
  for (auto later = tracks_.begin(); later != tracks_.end();) {
    const Observation& begin = later->first();
    const auto leadsToIt = [&](const Track& track) {
      return track.last().frame + 1 == begin.frame && track.shot == later->shot &&
             std::min(matchDistance(track.expectedAt(begin), begin.face),
                      matchDistance(later->expectedAt(track.last()), track.last().face)) <=
                 kFurthestMatch;
    };
    const auto earlier =
        later->id == 0 ? std::find_if(tracks_.begin(), tracks_.end(), leadsToIt) : tracks_.end();
    if (earlier == tracks_.end()) {
      ++later;
    } else {
      earlier->append(*later);
      later = tracks_.erase(later);
    }
  }
}

Faces Tracks::facesOn(const WaitingFrame& frame, double hold, double lead) {
  std::vector<std::pair<Track*, Rect>> shown;
  for (Track& track : tracks_) {
    const bool isShown =
        track.spans(frame.frame) ||
        (frame.frame < track.first().frame ? track.first().time - frame.time <= lead + kTimeSlack
                                           : frame.time - track.last().time <= hold + kTimeSlack);
    if (track.shot != frame.shot || !isShown) continue;
    const Rect box = inStoredPixels(frame.pose.inFrame(track.coverAt(frame)), frame.view);
    if (box.clipped(frame.view.bounds()).empty()) continue;
    shown.emplace_back(&track, box);
  }
  Faces faces;
  for (const auto& [track, box] : shown) {
    const bool held = !track->spans(frame.frame);
    const auto coversIt = [&, &own = box](const std::pair<Track*, Rect>& other) {
      return other.second.touches(own) && other.first->spans(frame.frame) &&
             other.second.clipped(own).area() >= kCoveredFraction * own.area();
    };
    // Only a track that has never appeared in a result is left out, so that none has a gap.
    if (held && track->id == 0 && std::any_of(shown.begin(), shown.end(), coversIt)) continue;
    if (track->id == 0) track->id = ++lastId_;
    faces.push_back({box, track->id, track->latestBy(frame.frame).face.score, held});
  }
  std::sort(faces.begin(), faces.end(), [](const Face& a, const Face& b) { return a.id < b.id; });
  return faces;
}

void Tracks::rebase(const CameraPose& base, std::int64_t shot) {
  for (Track& track : tracks_) {
    if (track.shot == shot) track.rebase(base);
  }
}

void Tracks::forgetUpTo(const WaitingFrame& frame, double vicinity,
                        std::int64_t lastDetectedFrame) {
  std::erase_if(tracks_, [&](const Track& track) {
    return track.shot < frame.shot ||
           (track.last().frame < lastDetectedFrame && track.last().time + vicinity < frame.time);
  });
  for (Track& track : tracks_) track.forgetBefore(frame.frame);
}

}  // namespace xbin::vision
