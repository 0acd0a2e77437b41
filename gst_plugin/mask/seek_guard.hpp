// Detects when a seek has taken the video and its masks to different positions.
#pragma once

#include <utility>

#include "mask/paired_slot.hpp"

namespace xbin::gst {

class SeekGuard {
 public:
  /// A new stream forgets the seeks before it, but only once the old stream's frames have gone out.
  /// A seek between these two calls already belongs to the new stream.
  void onStreamStartQueued() { forgets_ = true; }
  void onStreamStartSent() {
    if (!std::exchange(forgets_, false)) return;
    epochLeftBehind_.reset();
    bothSought_ = false;
  }
  /// Records that both sources took a seek. They need not have landed at the same position.
  void onBothSought() { set({}, true); }
  /// Records that only the video took a seek. The masks count again from their next epoch, since a
  /// program that makes them from the frames follows without being told.
  void onMasksLeftBehind(guint64 epoch) { set(epoch, false); }

  /// Takes the masks away from a frame if they belong to another position in the stream.
  void check(PairedSlot& frame, guint64 maskEpoch) {
    SelectionInputs& inputs = frame.inputs;
    const SharedBuffer& mask = inputs.mask;
    const Time offset = mask ? mask->origin - frame.origin : offset_;
    if (!bothSought_ && !epochLeftBehind_) offset_ = offset;
    frame.outOfSync =
        epochLeftBehind_ == maskEpoch || (bothSought_ && std::abs(offset - offset_) > kSameTime);
    if (!frame.outOfSync) return;
    inputs.mask.reset();
    inputs.consumed.clear();
  }

 private:
  void set(std::optional<guint64> epochLeftBehind, bool bothSought) {
    epochLeftBehind_ = epochLeftBehind;
    bothSought_ = bothSought;
    forgets_ = false;
  }

  std::optional<guint64> epochLeftBehind_;
  bool bothSought_ = false;
  bool forgets_ = false;
  Time offset_ = 0;  ///< This is the mask's origin minus the frame's, before any seek.
};

}  // namespace xbin::gst
