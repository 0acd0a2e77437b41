// Follows the faces of a video. Frames go in, and one result for each comes out in the same order,
// so a result cannot reach another frame, whatever the times are.
//
//   tracker.add(view, time);
//   while (auto result = tracker.take()) show(oldest frame, *result);
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "vision/faces/face.hpp"
#include "vision/network.hpp"
#include "vision/view.hpp"

namespace xbin::vision {

/// Times are in seconds.
struct TrackerSettings {
  DetectionSettings detect = {};
  double interval = 0.1;  ///< Two detections are at most this far apart.
  double hold = 0.3;      ///< A face stays covered this long after it was last found.
  /// A face is covered this long before it is first found. With 0, every frame gets a detection,
  /// and its result is ready at once.
  double lead = 0.2;
  /// A live frame is ready as soon as a frame has come that is `lead` later, so detections are
  /// never further apart than that. Any other frame may wait for lead + 2 * interval.
  bool live = false;
  /// The host is short of processor time, so detections are as rare as the lead allows.
  bool hurried = false;
};

/// Why the detector ran on a frame.
enum class DetectionReason {
  None,          ///< It did not. The frame's boxes lie between those of the frames around it.
  ShotBegins,    ///< It is the first frame, or follows a cut or a sudden change.
  ShotEnds,      ///< It is the last frame, or precedes a cut or a sudden change.
  Interval,      ///< The interval had passed.
  Deadline,      ///< An earlier frame, or with no lead this one, could wait no longer.
  Disagreement,  ///< A face came, went or moved far between the detections around it.
  Demand,        ///< The host asked for a result that was not ready.
  Photograph,    ///< It is the only frame of its shot.
};

struct TrackedFrame {
  Faces faces;  ///< There is one box for each track, in the order of their ids.
  DetectionReason reason = DetectionReason::None;
  std::int64_t inputPixels = 0;  ///< The network was given this many pixels of the frame.
  bool followsCut = false;
};

/// Returns a line for a log, such as
/// "3 faces (1 held); detection on 81920 pixels, as the interval had passed".
std::string describe(const TrackedFrame& frame);

/// An object serves one call at a time. After an exception, such as the network's, call reset().
class FaceTracker {
 public:
  /// No more frames than this wait for a result that is not ready.
  static constexpr std::size_t kMostWaiting = 128;

  /// The network runs Model::Faces, and must outlive the tracker.
  explicit FaceTracker(Network& network, const TrackerSettings& settings = {});
  ~FaceTracker();

  /// The settings apply from the next frame on.
  void configure(const TrackerSettings& settings);

  /// Adds a frame, and runs the detections that are due. The frame's memory must stay valid and
  /// unchanged until its result has been taken. Sizes and formats may change. Times may repeat,
  /// jump or go backwards, and are NaN where they are unknown.
  void add(const View& view, double time);

  /// Returns the result of the oldest frame, if it is ready. It never runs the network.
  std::optional<TrackedFrame> take();
  /// Returns the result of the oldest frame, which must exist. If need be, it first runs a
  /// detection on the newest frame, and cuts the lead short.
  TrackedFrame takeNow();
  /// Returns the number of frames whose results have not been taken.
  std::size_t waiting() const;

  /// Ends the video, which makes every result ready. The next frame begins a new one.
  void finish();
  /// Drops all frames and tracks. No track's id is used again.
  void reset();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace xbin::vision
