// How long a live frame may wait for the network, and what happens when the network falls behind.
// All times are running times on the clock.
#pragma once

#include <algorithm>
#include <optional>

#include "common/running_time.hpp"

namespace xbin::gst {

class Schedule {
 public:
  /// Returns the time from which a frame's waiting counts. Frames that come in a burst are spread
  /// out, so that the network has nearly as long for each as if they had come evenly.
  Time admit(Time arrival, Time period) {
    if (!firstArrival_) firstArrival_ = admitted_ = arrival;
    // The increment is shorter than a period, so that evenly spaced arrivals gradually use up the
    // extra time that a burst was granted.
    return admitted_ = std::clamp(admitted_ + period * 4 / 5, arrival, arrival + kLongestBurst);
  }

  /// Returns when a frame is covered whole, if its result was promised for this time and has not
  /// come.
  Time deadline(Time promised) const {
    if (starved_) return promised;
    return std::max(promised + kGrace, firstArrival_.value_or(0) + kWarmUp);
  }

  /// Returns whether the worker should hurry. It is about to begin on the frame that arrived at
  /// `frame`, and `lag` has passed since that was admitted.
  bool hurries(Time frame, Time lag, Time period) {
    if (lag > std::max(kLongLag, 2 * period)) hurriedUntil_ = frame + kShortestHurry;
    return starved_ || frame < hurriedUntil_;
  }

  /// Returns whether a leaving frame must be covered whole. Call it for each one. After one missing
  /// result, all frames are covered until results have come in time for a while.
  bool covers(Time frame, bool hasResult) {
    if (!hasResult) {
      // A network that has only seemed to recover must prove itself for longer.
      const bool relapses = lastMiss_ && frame - *lastMiss_ < recovery_ + kLongestRecovery;
      if (!starved_) recovery_ = relapses ? std::min(4 * recovery_, kLongestRecovery) : kRecovery;
      lastMiss_ = frame;
    }
    starved_ = lastMiss_ && (!hasResult || (starved_ && frame - *lastMiss_ < recovery_));
    if (starved_) hurriedUntil_ = frame + kLongestRecovery;
    return starved_;
  }

  static constexpr Time kLongestBurst = 2 * GST_SECOND;

 private:
  /// A frame may be this late, since that disturbs the viewer less than seconds of covered frames.
  static constexpr Time kGrace = 300 * GST_MSECOND;
  /// A network's first runs are its slowest, and the first detection is the largest.
  static constexpr Time kWarmUp = 1500 * GST_MSECOND;
  static constexpr Time kLongLag = 150 * GST_MSECOND;
  static constexpr Time kShortestHurry = 2 * GST_SECOND;
  static constexpr Time kRecovery = 2 * GST_SECOND;
  static constexpr Time kLongestRecovery = 16 * GST_SECOND;

  std::optional<Time> firstArrival_;
  Time admitted_ = 0;
  Time hurriedUntil_ = 0;
  bool starved_ = false;  ///< A result was missed lately, so frames are covered and get no grace.
  std::optional<Time> lastMiss_;
  Time recovery_ = kRecovery;
};

}  // namespace xbin::gst
