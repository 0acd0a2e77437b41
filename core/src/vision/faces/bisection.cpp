#include "vision/faces/bisection.hpp"

#include "vision/faces/pyramid.hpp"
#include "vision/faces/search.hpp"

namespace xbin::vision {
namespace {

/// A face that came or went is looked for as far as it gets at this speed, in its sizes a second.
constexpr double kFastFace = 20;

/// The areas of one frame to search, by level and orientation.
class DoubtfulAreas {
 public:
  explicit DoubtfulAreas(Pyramid pyramid) : pyramid_(std::move(pyramid)) {}

  void add(const Rect& area, const Rect& face, Orientation orientation) {
    const int level = pyramid_.levelFor(face);
    auto group = std::ranges::find_if(groups_, [&](const Group& other) {
      return other.level == level && other.orientation == orientation;
    });
    if (group == groups_.end()) group = groups_.insert(group, {level, orientation, {}});
    group->areas.push_back(area);
  }

  Windows windows() const {
    Windows all;
    for (const Group& group : groups_) {
      const Windows some = pyramid_.windowsAt(group.level, group.areas, group.orientation);
      all.insert(all.end(), some.begin(), some.end());
    }
    return all;
  }

 private:
  struct Group {
    int level;
    Orientation orientation;
    std::vector<Rect> areas;
  };

  Pyramid pyramid_;
  std::vector<Group> groups_;
};

bool isInDoubt(const Track& track, std::int64_t from, std::int64_t to) {
  const bool before = track.on(from) != nullptr;
  const bool after = track.on(to) != nullptr;
  return before && after ? !track.isSteadyBetween(from, to) : before != after;
}

}  // namespace

void Bisection::run(const WaitingFrame& from, const WaitingFrame& to, const TrackList& searched) {
  if (to.frame - from.frame < 2) return;
  TrackList doubtful = searched;
  std::erase_if(doubtful, [&](Track* track) { return !isInDoubt(*track, from.frame, to.frame); });
  if (doubtful.empty()) return;

  WaitingFrame& middle = timeline.numbered((from.frame + to.frame) / 2);
  DoubtfulAreas areas(Pyramid::forVideo(middle.view, settings));
  TrackList followed;
  for (Track* track : doubtful) {
    if (track->on(middle.frame)) continue;
    const Sighting* before = track->on(from.frame);
    const Sighting* after = track->on(to.frame);
    const Sighting& seen = before ? *before : *after;
    const WaitingFrame& seenOn = before ? from : to;
    const Rect box = middle.pose.inFrame(seen.face);
    if (before && after) {
      areas.add(box.joined(middle.pose.inFrame(after->face)), box, seen.face.orientation);
      followed.push_back(track);
    } else if (looksAlike(seenOn.thumbnail, seenOn.pose.inFrame(seen.face), middle.thumbnail,
                          box)) {
      // The network wavers about a face that has not moved.
      carry(*track, middle, box);
    } else {
      const double way = kFastFace * std::abs(middle.time - seen.time) * box.longerSide();
      areas.add(box.grown(way), box, seen.face.orientation);
    }
  }
  if (const Windows windows = areas.windows(); !windows.empty()) {
    const std::int64_t pixels = detector.pixels();
    const Detections known = expectedOn(middle, neighbours);
    const Detections moving = expectedOn(middle, followed);
    const Detections faces =
        search(detector, middle.view, windows,
               {.threshold = settings.threshold, .known = known, .followed = moving});
    for (Track* track : tracks.assign(middle, faces, neighbours)) {
      neighbours.push_back(track);
      doubtful.push_back(track);
    }
    middle.result.searchedPixels += detector.pixels() - pixels;
    if (middle.result.reason == SearchReason::None)
      middle.result.reason = SearchReason::Disagreement;
  }
  run(from, middle, doubtful);
  run(middle, to, doubtful);
}

}  // namespace xbin::vision
