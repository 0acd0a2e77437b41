// Tells whether a frame's mask is still valid, and warns when frames go out without the mask that
// was meant for them.
#pragma once

#include <deque>

#include "common/warn_once.hpp"
#include "mask/paired_slot.hpp"

namespace xbin::gst {

/// Only the output's thread uses a TimingWatch. Each warning comes once, and suggests a fix.
class TimingWatch {
 public:
  explicit TimingWatch(GstElement* element) : element_(element) {}

  /// Returns why the frame has no valid mask, or null. Call it for each frame, even one that is
  /// then dropped. `timeout` is zero unless the user has set one.
  const char* judge(const PairedSlot& frame, Time timeout);
  /// Call this when that frame goes out. Returns how many more frames are known to have had a late
  /// mask.
  guint64 onFrameSent();
  /// Call this when frames have waited for masks in vain.
  void onSilence();
  void onEndOfStream();
  /// Call this after a flush, or for a new stream.
  void restart();

 private:
  struct Frame {
    StreamPosition position;
    bool hasMask = false;
    bool hasOwn = false;
    bool isStale = false;  ///< Its mask is the last of a stream that has stopped.
  };

  void onNewMasks(const PairedSlot& frame);
  void warnOfMistakes(const PairedSlot& frame);
  void onMask(const TimedBuffer& mask, std::optional<Time> latency);
  void warnOfLateMasks();
  void warnOfMissingMasks();

  GstElement* element_;
  Frame frame_;
  /// These frames went out without a mask of their own, which may yet come late.
  std::deque<Frame> unmatched_;
  guint64 newlyLate_ = 0;
  /// This is the time of the frame at which a late mask was first seen.
  std::optional<Time> firstLate_;
  Time worstLateness_ = 0;  ///< Lateness is measured beyond the pipeline's latency.

  guint64 masks_ = 0;
  std::optional<Time> lastNewMaskAt_;  ///< This is the time of the last frame that had a new mask.
  Time longestPause_ = 0;              ///< This is the longest time between two such frames.
  /// These are the number of such frames in a row that were at most a second apart, and the longest
  /// pause between them.
  int closeMasks_ = 0;
  Time longestClosePause_ = 0;
  std::optional<Time> missingSince_;

  WarnOnce late_{element_, "late-masks"};
  WarnOnce stopped_{element_, "stopped-masks"};
  WarnOnce missing_{element_, "missing-masks"};
  WarnOnce outOfSync_{element_, "parted-masks"};
  WarnOnce mistimed_{element_, "mistimed-masks"};
};

}  // namespace xbin::gst
