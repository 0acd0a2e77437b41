#include "vision/faces/tracks.hpp"

#include <tuple>

namespace xbin::vision {
namespace {

/// Two faces side by side are further apart than this share of their height.
constexpr double kFurthestMatch = 0.6;
constexpr double kLargestGrowth = 2;

double matchDistance(const Rect& a, const Rect& b) {
  const auto [smaller, larger] = std::minmax({a.longerSide(), b.longerSide()});
  return larger > kLargestGrowth * smaller ? HUGE_VAL : relativeDistance(a, b);
}

Detection withBox(Detection face, const Rect& box) {
  static_cast<Rect&>(face) = box;
  return face;
}

}  // namespace

Detections expectedOn(const WaitingFrame& frame, const TrackList& tracks) {
  Detections faces;
  for (const Track* track : tracks) {
    faces.push_back(
        withBox(track->latestBy(frame.frame).face, frame.pose.inFrame(track->expectedAt(frame))));
  }
  return faces;
}

void carry(Track& track, const WaitingFrame& frame, const Rect& box) {
  track.add({frame, withBox(track.latestBy(frame.frame).face, frame.pose.inScene(box))});
}

TrackList Tracks::around(const WaitingFrame& frame, double reach, std::int64_t lastSearch) {
  TrackList near;
  for (Track& track : tracks_) {
    const bool isRecent =
        track.last().frame >= lastSearch || track.last().time + reach >= frame.time;
    if (track.shot == frame.shot && isRecent) near.push_back(&track);
  }
  return near;
}

TrackList Tracks::assign(const WaitingFrame& frame, const Detections& faces,
                         const TrackList& candidates) {
  std::vector<Sighting> sightings;
  for (const Detection& face : faces)
    sightings.push_back({frame, withBox(face, frame.pose.inScene(face))});
  std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
  for (std::size_t t = 0; t < candidates.size(); ++t) {
    const Rect expected = candidates[t]->expectedAt(frame);
    const Rect& stopped = candidates[t]->latestBy(frame.frame).face;
    const Rect reach = expected.joined(stopped).grown(stopped.longerSide());
    for (std::size_t s = 0; s < sightings.size(); ++s) {
      const Rect& face = sightings[s].face;
      if (!reach.contains(face.centreX(), face.centreY())) continue;
      const double distance = std::min(matchDistance(expected, face), matchDistance(stopped, face));
      if (distance <= kFurthestMatch) pairs.emplace_back(distance, t, s);
    }
  }
  std::ranges::sort(pairs);
  std::vector<bool> isTaken(sightings.size());
  for (const auto& [distance, t, s] : pairs) {
    if (isTaken[s] || candidates[t]->on(frame.frame)) continue;
    candidates[t]->add(sightings[s]);
    isTaken[s] = true;
  }
  TrackList fresh;
  for (std::size_t s = 0; s < sightings.size(); ++s) {
    const auto hasIt = [&](const Track* track) {
      const Sighting* seen = track->on(frame.frame);
      return seen && intersectionOverUnion(seen->face, sightings[s].face) >= 0.5;
    };
    if (!isTaken[s] && std::ranges::none_of(candidates, hasIt))
      fresh.push_back(&tracks_.emplace_back(frame.shot, sightings[s]));
  }
  return fresh;
}

void Tracks::joinFragments() {
  for (auto later = tracks_.begin(); later != tracks_.end();) {
    const Sighting& begin = later->first();
    const auto leadsToIt = [&](const Track& track) {
      return track.last().frame + 1 == begin.frame && track.shot == later->shot &&
             std::min(matchDistance(track.expectedAt(begin), begin.face),
                      matchDistance(later->expectedAt(track.last()), track.last().face)) <=
                 kFurthestMatch;
    };
    const auto earlier = later->id == 0 ? std::ranges::find_if(tracks_, leadsToIt) : tracks_.end();
    if (earlier == tracks_.end()) {
      ++later;
    } else {
      earlier->append(*later);
      later = tracks_.erase(later);
    }
  }
}

Faces Tracks::facesOn(const WaitingFrame& frame, double hold, double lead) {
  Faces faces;
  for (Track& track : tracks_) {
    const bool isShown =
        track.spans(frame.frame) ||
        (frame.frame < track.first().frame ? track.first().time - frame.time <= lead + kTimeSlack
                                           : frame.time - track.last().time <= hold + kTimeSlack);
    if (track.shot != frame.shot || !isShown) continue;
    const Rect box = inStoredPixels(frame.pose.inFrame(track.coverAt(frame)), frame.view);
    if (box.clipped(frame.view.bounds()).empty()) continue;
    if (track.id == 0) track.id = ++lastId_;
    faces.push_back(
        {box, track.id, track.latestBy(frame.frame).face.score, !track.spans(frame.frame)});
  }
  std::ranges::sort(faces, {}, &Face::id);
  return faces;
}

void Tracks::forgetUpTo(const WaitingFrame& frame, double reach, std::int64_t lastSearch) {
  std::erase_if(tracks_, [&](const Track& track) {
    return track.shot < frame.shot ||
           (track.last().frame < lastSearch && track.last().time + reach < frame.time);
  });
  for (Track& track : tracks_) track.forgetBefore(frame.frame);
}

}  // namespace xbin::vision
