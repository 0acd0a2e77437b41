// Decides which faces are in doubt between two frames, and where on the middle frame to look.
#include "vision/faces/bisection.hpp"

#include "vision/faces/cascade.hpp"
#include "vision/faces/pyramid.hpp"

namespace xbin::vision {
namespace {

/// A face that came or went is looked for as far as it could have moved at one of these speeds, in
/// face sizes per second. The higher one is for confirmed faces, if few faces are in doubt.
constexpr double kBriskSpeed = 15;
constexpr double kHighestSpeed = 60;

/// If more faces than this are in doubt, only those that are confirmed and still in view are looked
/// for. The others make do with the hold and the lead.
constexpr std::size_t kFewFaces = 8;

/// Collects the areas of one frame in which to detect, grouped by pyramid level and orientation.
class DoubtfulAreas {
 public:
  explicit DoubtfulAreas(Pyramid pyramid) : pyramid_(std::move(pyramid)) {}

  void add(const Rect& area, const Rect& face, Orientation orientation) {
    const int pyramidLevel = pyramid_.levelFor(face);
    auto group = std::find_if(groups_.begin(), groups_.end(), [&](const Group& other) {
      return other.pyramidLevel == pyramidLevel && other.orientation == orientation;
    });
    if (group == groups_.end()) group = groups_.insert(group, {pyramidLevel, orientation, {}});
    group->areas.push_back(area);
  }

  Windows windows() const {
    Windows all;
    for (const Group& group : groups_) {
      const Windows some = pyramid_.windowsAt(group.pyramidLevel, group.areas, group.orientation);
      all.insert(all.end(), some.begin(), some.end());
    }
    return all;
  }

 private:
  struct Group {
    int pyramidLevel;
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

/// Returns the face's box on the middle frame, if the thumbnails show that it has stood still or
/// kept its speed. The network often wavers about such a face, and running it again would not help.
std::optional<Rect> recognise(const Track& track, const WaitingFrame& seenOn,
                              const WaitingFrame& middle) {
  const Rect& seen = track.on(seenOn.frame)->face;
  for (const Rect& sceneBox : {track.expectedAt(middle), seen}) {
    const Rect box = middle.pose.inFrame(sceneBox);
    if (looksAlike(seenOn.thumbnail, seenOn.pose.inFrame(seen), middle.thumbnail, box)) return box;
  }
  return {};
}

/// Returns where the face can be at `middle`, in scene coordinates.
Rect possibleAreaOf(const Track& track, const WaitingFrame& from, Moment middle,
                    const WaitingFrame& to, double speed) {
  const Observation* before = track.on(from.frame);
  const Observation* after = track.on(to.frame);
  if (before && after) return before->face.joined(after->face);
  const Observation& seen = before ? *before : *after;
  return seen.face.grown(speed * std::abs(middle.time - seen.time) * seen.face.longerSide());
}

}  // namespace

TrackList Bisection::detectInMiddle(WaitingFrame& middle, const Windows& windows,
                                    const TrackList& sought) {
  TrackList ignored = neighbours_;
  std::erase_if(ignored, [&](Track* track) {
    return !track->spans(middle.frame) ||
           std::find(sought.begin(), sought.end(), track) != sought.end();
  });
  TrackList passing = sought;
  std::erase_if(passing, [&](Track* track) { return !track->spans(middle.frame); });
  const Detections known = expectedOn(middle, neighbours_, settings_.threshold);
  const Detections followed = expectedOn(middle, passing, settings_.threshold);
  const std::int64_t pixels = detector_.pixels();
  const Detections faces = detect(
      detector_, middle.view, windows,
      {.threshold = settings_.threshold, .known = known, .followed = followed, .isVideo = true});
  middle.result.inputPixels += detector_.pixels() - pixels;
  if (middle.result.reason == DetectionReason::None)
    middle.result.reason = DetectionReason::Disagreement;
  TrackList found = neighbours_;
  std::erase_if(found, [&](Track* track) { return track->on(middle.frame) != nullptr; });
  const TrackList fresh = tracks_.assign(middle, faces, neighbours_, ignored, settings_.threshold);
  neighbours_.insert(neighbours_.end(), fresh.begin(), fresh.end());
  found.insert(found.end(), fresh.begin(), fresh.end());
  std::erase_if(found, [&](Track* track) { return track->on(middle.frame) == nullptr; });
  return found;
}

void Bisection::run(const WaitingFrame& from, const WaitingFrame& to, const TrackList& targets) {
  if (to.frame - from.frame < 2) return;
  TrackList doubtful = targets;
  std::erase_if(doubtful, [&](Track* track) { return !isInDoubt(*track, from.frame, to.frame); });
  if (doubtful.empty()) return;

  WaitingFrame& middle = timeline_.numbered((from.frame + to.frame) / 2);
  const Pyramid pyramid = Pyramid::forVideo(middle.view, settings_);
  DoubtfulAreas areas(pyramid);
  const bool isCrowd = doubtful.size() > kFewFaces;
  TrackList sought;
  for (Track* track : doubtful) {
    if (track->on(middle.frame)) continue;
    const WaitingFrame& seenOn = track->on(from.frame) ? from : to;
    if (const std::optional box = recognise(*track, seenOn, middle)) {
      carryOver(*track, middle, *box);
      continue;
    }
    const Detection& seen = track->on(seenOn.frame)->face;
    const Rect still = middle.pose.inFrame(seen);
    const bool isInView = squareBounds(middle.view).contains(still.centreX(), still.centreY());
    const bool isConfirmed = track->isConfirmed(settings_.threshold);
    if (still.longerSide() < pyramid.smallestFace() || (isCrowd && !(isInView && isConfirmed)))
      continue;
    const double speed = isConfirmed && !isCrowd ? kHighestSpeed : kBriskSpeed;
    areas.add(middle.pose.inFrame(possibleAreaOf(*track, from, middle, to, speed)), still,
              seen.orientation);
    sought.push_back(track);
  }
  if (const Windows windows = areas.windows(); !windows.empty()) {
    for (Track* track : detectInMiddle(middle, windows, sought)) {
      if (std::find(doubtful.begin(), doubtful.end(), track) == doubtful.end())
        doubtful.push_back(track);
    }
  }
  run(from, middle, doubtful);
  run(middle, to, doubtful);
}

}  // namespace xbin::vision
