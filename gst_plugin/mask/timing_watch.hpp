// Tells whether a frame's mask is still valid, and warns when frames go out without the mask that
// was meant for them.
#pragma once

#include <deque>

#include "common/warn_once.hpp"
#include "mask/paired_slot.hpp"

namespace xbin::gst {

/// Only the output's thread uses it. Each warning comes once, and names a cure.
class TimingWatch {
 public:
  explicit TimingWatch(GstElement* element) : element_(element) {}

  /// For each frame, also one that is then dropped. Gives why it has no valid mask, or null.
  /// `timeout` is zero unless the user has set one.
  const char* judge(const PairedSlot& frame, Time timeout);
  /// That frame goes out. Gives how many frames have newly turned out to have had a late mask.
  guint64 onFrameSent();
  /// Frames have waited for masks in vain.
  void onSilence();
  void onEndOfStream();
  /// After a flush, or for a new stream.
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
  /// Those that went out without a mask of their own, and that a late one may yet be for.
  std::deque<Frame> unmatched_;
  guint64 newlyLate_ = 0;
  std::optional<Time> firstLate_;  ///< The frame at which a late mask was first seen.
  Time worstLateness_ = 0;         ///< Beyond the pipeline's latency.

  guint64 masks_ = 0;
  std::optional<Time> lastNewMaskAt_;  ///< The last frame that had a new mask.
  Time longestPause_ = 0;              ///< Between two such frames.
  /// How many such frames have lately followed each other closely, and their longest pause.
  int closeMasks_ = 0;
  Time longestClosePause_ = 0;
  std::optional<Time> missingSince_;

  WarnOnce late_{element_, "late-masks"};
  WarnOnce stopped_{element_, "stopped-masks"};
  WarnOnce missing_{element_, "missing-masks"};
  WarnOnce parted_{element_, "parted-masks"};
  WarnOnce mistimed_{element_, "mistimed-masks"};
};

}  // namespace xbin::gst
