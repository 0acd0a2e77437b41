// Decides on which frames the detector runs, and when a result is ready. A frame is settled once it
// or a later frame has had a complete detection (see video_detector.hpp).
#include "vision/faces/tracker.hpp"

#include <array>
#include <stdexcept>
#include <utility>

#include "vision/faces/cuts.hpp"
#include "vision/faces/video_detector.hpp"

namespace xbin::vision {
namespace {

/// A frame that comes sooner than this after the last, in seconds, has a time that means nothing.
constexpr double kShortestFrameInterval = 0.002;
/// Such a frame is taken to come this much later.
constexpr double kUsualFrameInterval = 1.0 / 30;
constexpr double kLongestFrameInterval = 3600;

}  // namespace

class FaceTracker::Impl {
 public:
  Impl(Network& network, const TrackerSettings& given)
      : settings(given),
        detector_(network),
        videoDetector_(detector_, timeline, tracks_, settings) {}

  void add(const View& view, double time) {
    if (view.bounds().empty() || !(view.pixelAspect > 0))
      throw std::invalid_argument("faces cannot be found in a frame that has no size");
    if (previous_ && std::abs(std::log2(previous_->frame.pose.zoom())) > 2) rebase();
    WaitingFrame frame = {{nextFrame_++, clock_},
                          view,
                          Thumbnail::of(view, Pyramid::forVideo(view, settings.detect).scale(0))};
    const Transition transition = follow(frame, time);
    if (transition == Transition::Usual) {
      if (frame.frame == shotBegins_ + 1) detectIfUnsettled(DetectionReason::ShotBegins);
    } else {
      // The frames on both sides of the change each get a detection, however short the shot.
      settle(transition == Transition::Cut);
      videoDetector_.startAfresh();
    }
    if (transition == Transition::Cut) {
      frame.result.followsCut = previous_.has_value();
      ++shot_;
      shotBegins_ = frame.frame;
    }
    frame.shot = shot_;
    previous_ = {frame, squareBounds(view), time};
    timeline.push_back(std::move(frame));
    if (const DetectionReason reason = reasonToDetect(transition); reason != DetectionReason::None)
      videoDetector_.detectInNewest(reason);
  }

  bool isReady() const {
    if (timeline.empty() || !isSettled(timeline.front())) return false;
    const WaitingFrame& oldest = timeline.front();
    if (oldest.shot != shot_ || timeline.size() > kMostWaiting) return true;
    const Moment& known = settings.live ? timeline.back() : *videoDetector_.lastComplete();
    return known.time + kTimeSlack >= oldest.time + settings.lead;
  }

  TrackedFrame takeOldest() {
    if (timeline.empty()) throw std::logic_error("no frame waits for its faces");
    if (!isSettled(timeline.front())) detectIfUnsettled(DetectionReason::Demand);
    WaitingFrame frame = std::move(timeline.front());
    timeline.pop_front();
    frame.result.faces = tracks_.facesOn(frame, settings.hold, settings.lead);
    tracks_.forgetUpTo(frame, settings.hold + settings.lead + kTimeSlack, frame.frame);
    return std::move(frame.result);
  }

  void finish() {
    settle(true);
    ++shot_;
    previous_.reset();
  }

  void reset() {
    timeline.clear();
    tracks_.clear();
    videoDetector_.reset();
    previous_.reset();
  }

  TrackerSettings settings;
  Timeline timeline;

 private:
  /// What a frame needs to know of the one before it.
  struct PreviousFrame {
    WaitingFrame frame;
    Rect bounds;
    double givenTime;
  };

  /// Gives the frame its time and the camera's pose, and returns how it follows the frame before.
  Transition follow(WaitingFrame& frame, double givenTime) {
    if (!previous_) cuts_ = {};
    Transition transition = cuts_.next(frame.thumbnail);
    if (!previous_) return Transition::Cut;
    const WaitingFrame& before = previous_->frame;
    const double frameInterval = std::abs(givenTime - previous_->givenTime);
    clock_ += frameInterval >= kShortestFrameInterval
                  ? std::min(frameInterval, kLongestFrameInterval)
                  : kUsualFrameInterval;
    frame.time = clock_;

    const Rect bounds = squareBounds(frame.view);
    if (bounds == previous_->bounds && frame.thumbnail.hasSizeOf(before.thumbnail)) {
      const CameraMotion motion = cameraMotion(before.thumbnail, frame.thumbnail);
      frame.pose = motion.pose.after(before.pose);
      if (motion.explainsAll) transition = Transition::Usual;
      const bool isRetagged = frame.view.orientation != before.view.orientation;
      return std::max(transition, isRetagged ? Transition::Sudden : Transition::Usual);
    }
    const double zoom = bounds.width / previous_->bounds.width;
    frame.pose = CameraPose{zoom}.after(before.pose);
    const bool keepsShape = std::abs(previous_->bounds.height * zoom / bounds.height - 1) < 0.02;
    return std::max(transition, keepsShape ? Transition::Sudden : Transition::Cut);
  }

  /// Makes the last frame's coordinates the new scene coordinates. A camera that drives forwards
  /// zooms without end, so its pose would otherwise grow without bound.
  void rebase() {
    const CameraPose base = std::exchange(previous_->frame.pose, {});
    for (WaitingFrame& frame : timeline) {
      if (frame.shot == shot_) frame.pose = frame.pose.after(base.inverse());
    }
    videoDetector_.rebase(base);
    tracks_.rebase(base, shot_);
  }

  bool isSettled(const WaitingFrame& frame) const {
    return videoDetector_.lastComplete() && frame.frame <= videoDetector_.lastComplete()->frame;
  }

  DetectionReason reasonToDetect(Transition transition) {
    const WaitingFrame& newest = timeline.back();
    if (transition == Transition::Cut && !settings.live) {
      // The next frame tells whether this one is a photograph. With no lead it cannot wait for
      // that.
      if (settings.lead > 0) return DetectionReason::None;
      if (!newest.result.followsCut) return DetectionReason::Photograph;
    }
    if (transition != Transition::Usual) return DetectionReason::ShotBegins;
    const WaitingFrame& unsettled = timeline.numbered(videoDetector_.lastComplete()->frame + 1);
    const bool leadIsOver = newest.time + kTimeSlack >= unsettled.time + settings.lead;
    if ((leadIsOver && (settings.live || settings.lead == 0)) ||
        newest.frame - unsettled.frame >= static_cast<std::int64_t>(kMostWaiting) / 2)
      return DetectionReason::Deadline;
    const double interval =
        settings.hurried ? std::max(settings.interval, settings.lead) : settings.interval;
    const bool isDue = newest.time + kTimeSlack >= videoDetector_.last()->time + interval;
    return isDue ? DetectionReason::Interval : DetectionReason::None;
  }

  void detectIfUnsettled(DetectionReason reason) {
    if (!timeline.empty() && !isSettled(timeline.back())) videoDetector_.detectInNewest(reason);
  }

  void settle(bool endsShot) {
    if (timeline.empty() || timeline.back().shot != shot_) return;
    const WaitingFrame& newest = timeline.back();
    const bool isAlone = endsShot && newest.frame == shotBegins_;
    if (isAlone && !settings.live && newest.result.reason != DetectionReason::Photograph) {
      videoDetector_.detectInNewest(DetectionReason::Photograph);
    } else {
      detectIfUnsettled(DetectionReason::ShotEnds);
    }
  }

  Detector detector_;
  Tracks tracks_;
  VideoDetector videoDetector_;
  CutDetector cuts_;
  std::optional<PreviousFrame> previous_;
  double clock_ = 0;  ///< It follows the frames' times, but always rises.
  std::int64_t nextFrame_ = 0;
  std::int64_t shot_ = 0;
  std::int64_t shotBegins_ = 0;
};

FaceTracker::FaceTracker(Network& network, const TrackerSettings& settings)
    : impl_(std::make_unique<Impl>(network, settings)) {}
FaceTracker::~FaceTracker() = default;

void FaceTracker::configure(const TrackerSettings& settings) { impl_->settings = settings; }
void FaceTracker::add(const View& view, double time) { impl_->add(view, time); }

std::optional<TrackedFrame> FaceTracker::take() {
  if (!impl_->isReady()) return {};
  return impl_->takeOldest();
}

TrackedFrame FaceTracker::takeNow() { return impl_->takeOldest(); }
std::size_t FaceTracker::waiting() const { return impl_->timeline.size(); }
void FaceTracker::finish() { impl_->finish(); }
void FaceTracker::reset() { impl_->reset(); }

std::string describe(const TrackedFrame& frame) {
  constexpr std::array kReasons = {"",
                                   "a shot begins",
                                   "a shot ends",
                                   "the interval had passed",
                                   "a frame could wait no longer",
                                   "the detections around it disagree",
                                   "a result was demanded",
                                   "it is a photograph"};
  const std::string faces =
      std::to_string(frame.faces.size()) + (frame.faces.size() == 1 ? " face (" : " faces (") +
      std::to_string(std::count_if(frame.faces.begin(), frame.faces.end(),
                                   [](const Face& face) { return face.held; })) +
      " held); " + (frame.followsCut ? "after a cut; " : "");
  if (frame.reason == DetectionReason::None) return faces + "no detection";
  return faces + "detection on " + std::to_string(frame.inputPixels) + " pixels, as " +
         kReasons.at(static_cast<std::size_t>(frame.reason));
}

}  // namespace xbin::vision
