// Chooses the windows and rotations of each detection in a video, from what has changed.
#include "vision/faces/video_detector.hpp"

#include <utility>

#include "vision/faces/bisection.hpp"
#include "vision/faces/photograph.hpp"

namespace xbin::vision {
namespace {

// The following periods are in seconds.
/// The detector sees the whole frame this often, to find a face too dim to count as a change.
constexpr double kWholeFramePeriod = 2;
constexpr double kVotePeriod = 1;
constexpr double kProbePeriod = 1;

// The next three are fractions of the pixels that the whole frame has at the finest level.
constexpr double kNearlyAll = 0.8;
constexpr double kMuchChange = 0.2;
/// Up to this fraction, the changed areas are probed in all rotations at once.
constexpr double kLittleChange = 0.1;

constexpr double kVideoEffort = 0.15;

double finestPixels(const Pyramid& pyramid, const std::vector<Rect>& areas) {
  return pixelsOf(pyramid.windowsAt(0, areas, {}));
}

bool touchesAny(const Rect& box, const std::vector<Rect>& areas) {
  return std::any_of(areas.begin(), areas.end(),
                     [&](const Rect& area) { return area.touches(box); });
}

bool isSmall(const Track& track, const WaitingFrame& frame, const Pyramid& pyramid) {
  return pyramid.levelFor(frame.pose.inFrame(track.last().face)) == 0;
}

}  // namespace

void VideoDetector::startAfresh() { wholeFrameDue_ = voteDue_ = -HUGE_VAL; }

void VideoDetector::reset() {
  startAfresh();
  last_.reset();
  lastComplete_.reset();
  tag_.reset();
}

void VideoDetector::rebase(const CameraPose& base) {
  changes_.rebase(base);
  for (std::optional<WaitingFrame>* frame : {&last_, &lastComplete_}) {
    if (*frame) (*frame)->pose = (*frame)->pose.after(base.inverse());
  }
}

bool VideoDetector::mayLeaveOutFinest(DetectionReason reason, double changedFraction) const {
  // The next detection must still come within the lead, to trace a new face back.
  const bool nextIsInTime = 2 * settings_.interval <= settings_.lead + kTimeSlack;
  return reason == DetectionReason::Interval && changedFraction > kMuchChange &&
         settings_.interval > 0 && nextIsInTime && !settings_.hurried && upright_ == tag_ &&
         last_->frame == lastComplete_->frame &&
         timeline_.back().time - last_->time < settings_.lead - kTimeSlack;
}

/// Returns the windows of a detection that leaves out the finest level. That level is still used
/// for the strips that a pan has brought into view.
Windows VideoDetector::coarseWindows(const Pyramid& pyramid,
                                     const std::vector<Rect>& changed) const {
  const WaitingFrame& frame = timeline_.back();
  const Rect all = squareBounds(frame.view);
  const Rect old =
      frame.pose.inFrame(last_->pose.inScene(all)).grown(pyramid.smallestFace() / 2).clipped(all);
  const std::vector newAreas = {
      Rect::between(0, 0, old.x, all.height), Rect::between(old.right(), 0, all.width, all.height),
      Rect::between(0, 0, all.width, old.y), Rect::between(0, old.bottom(), all.width, all.height)};
  Windows windows = pyramid.windowsAt(0, newAreas, upright_);
  const Windows coarse = pyramid.windows(changed, upright_, 1);
  windows.insert(windows.end(), coarse.begin(), coarse.end());
  return windows;
}

/// Returns where to look for rotated faces. Probing a whole frame in three more rotations would
/// make a live video late, so the rotations are tried one at a time.
RotationProbe VideoDetector::probeFor(const std::vector<Rect>& changed, double changedFraction) {
  const WaitingFrame& frame = timeline_.back();
  const bool opensFile = !settings_.live && (!last_ || last_->shot != frame.shot);
  if (opensFile) {
    probeDue_ = frame.time + kProbePeriod;
    return {changed, {1, 3, 2}};
  }
  if (changedFraction > kLittleChange) probesOwed_ = 3;
  if (probesOwed_ > 0 && frame.time >= probeDue_ && !settings_.hurried) {
    --probesOwed_;
    probeDue_ = frame.time + kProbePeriod;
    lastProbe_ = lastProbe_ % 3 + 1;
    return {{squareBounds(frame.view)}, {lastProbe_}};
  }
  return changedFraction > kLittleChange ? RotationProbe{} : RotationProbe{changed, {1, 3, 2}};
}

Detections VideoDetector::findFaces(const Pyramid& pyramid, const std::vector<Rect>& changed,
                                    double changedFraction, Criteria criteria) {
  const WaitingFrame& frame = timeline_.back();
  criteria.anyWayUp = frame.time >= voteDue_ + kVotePeriod;
  Detections faces = detect(detector_, frame.view, pyramid.windows(changed, upright_), criteria);
  if (frame.time >= wholeFrameDue_ && !settings_.hurried)
    detectInCrowd(detector_, frame.view, settings_.detect, criteria, faces);
  if (frame.time >= voteDue_) {
    const std::optional upright = findUpright(detector_, frame.view, pyramid, upright_,
                                              probeFor(changed, changedFraction), criteria, faces);
    if (upright) {
      upright_ = *upright;
      voteDue_ = frame.time + kVotePeriod;
    }
  }
  if (upright_ == frame.view.orientation) return faces;
  // One false face, or one person who lies down, can win the vote. So the detector also runs in the
  // orientation of the tag.
  criteria.anyWayUp = false;
  criteria.followed = {};
  const Detections asTagged =
      detect(detector_, frame.view, pyramid.windows(changed, frame.view.orientation), criteria);
  faces.insert(faces.end(), asTagged.begin(), asTagged.end());
  return distinct(std::move(faces));
}

/// Bisects the frames since each face was last looked for. For small faces that was in the last
/// complete detection, and for others in the last of any kind.
void VideoDetector::fillIn(const Pyramid& pyramid, const TrackList& tracks, bool isComplete) {
  const WaitingFrame& frame = timeline_.back();

  TrackList small;
  TrackList large;
  for (Track* track : tracks) (isSmall(*track, frame, pyramid) ? small : large).push_back(track);
  Bisection bisection(detector_, timeline_, tracks_, settings_.detect, tracks);
  if (isComplete && last_->frame == lastComplete_->frame)
    return bisection.run(*last_, frame, tracks);
  bisection.run(*last_, frame, large);
  if (isComplete) bisection.run(*lastComplete_, frame, small);
}

void VideoDetector::detectInNewest(DetectionReason reason) {
  WaitingFrame& frame = timeline_.back();
  if (std::exchange(tag_, frame.view.orientation) != frame.view.orientation) {
    upright_ = frame.view.orientation;
    startAfresh();
  }
  const Pyramid pyramid = Pyramid::forVideo(frame.view, settings_.detect);
  const std::vector all = {squareBounds(frame.view)};
  const bool isWhole = frame.time >= wholeFrameDue_;
  std::vector changed = isWhole ? all : changes_.changedAreas(frame.thumbnail, frame.pose);
  const double changedFraction = finestPixels(pyramid, changed) / finestPixels(pyramid, all);
  if (changedFraction >= kNearlyAll) changed = all;
  const bool isComplete = !mayLeaveOutFinest(reason, changedFraction);

  if (reason == DetectionReason::Photograph) tracks_.dropShot(frame.shot);
  const std::int64_t settled = lastComplete_ ? lastComplete_->frame : frame.frame;
  TrackList tracks = tracks_.around(frame, settings_.hold + settings_.lead, settled);
  TrackList followed;
  TrackList unchanged;
  TrackList ignored;
  for (Track* track : tracks) {
    if (track->last().frame < settled) continue;
    if (!isComplete && isSmall(*track, frame, pyramid)) {
      // A face that the frame's edge cut last time needs a better box, so it is not ignored.
      const Rect before = last_->pose.inFrame(track->last().face);
      if (all[0].encloses(before.grown(before.longerSide() / 4))) ignored.push_back(track);
      continue;
    }
    const Rect box = frame.pose.inFrame(track->last().face);
    const bool hasChanged = touchesAny(box, changed) || !box.touches(all[0]);
    (hasChanged ? followed : unchanged).push_back(track);
  }
  const double threshold = settings_.detect.threshold;
  const Detections known = expectedOn(frame, tracks, threshold);
  const Detections expected = expectedOn(frame, followed, threshold);
  const Criteria criteria = {.threshold = threshold,
                             .known = known,
                             .followed = expected,
                             .effort = kVideoEffort,
                             .smallestFace = pyramid.smallestFace(),
                             .isVideo = true};

  const std::int64_t pixels = detector_.pixels();
  const Detections faces =
      reason == DetectionReason::Photograph
          ? detectInPhotograph(detector_, frame.view, settings_.detect)
      : isComplete ? findFaces(pyramid, changed, changedFraction, criteria)
                   : detect(detector_, frame.view, coarseWindows(pyramid, changed), criteria);
  frame.result.reason = reason;
  frame.result.inputPixels += detector_.pixels() - pixels;
  const TrackList fresh = tracks_.assign(frame, faces, tracks, ignored, threshold);
  tracks.insert(tracks.end(), fresh.begin(), fresh.end());
  for (Track* track : unchanged) {
    const Observation* seen = track->on(settled);
    if (seen && !track->on(frame.frame)) carryOver(*track, frame, frame.pose.inFrame(seen->face));
  }
  if (last_ && last_->shot == frame.shot && last_->frame < frame.frame) {
    fillIn(pyramid, tracks, isComplete);
    tracks_.joinFragments();
  }

  last_ = frame;
  if (!isComplete) return;
  lastComplete_ = frame;
  if (changed != all) return changes_.updateReference(frame.thumbnail, frame.pose, changed);
  changes_.replaceReference(frame.thumbnail, frame.pose);
  wholeFrameDue_ = frame.time + kWholeFramePeriod;
}

}  // namespace xbin::vision
