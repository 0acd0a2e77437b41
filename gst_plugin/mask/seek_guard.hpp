// Tells when a seek has taken the picture and its masks to different places.
#pragma once

#include <utility>

#include "mask/paired_slot.hpp"

namespace xbin::gst {

class SeekGuard {
 public:
  /// A new stream forgets the seeks before it, but only once the old stream's frames have gone out.
  /// A seek in between is already the new stream's.
  void onStreamStartQueued() { forgets_ = true; }
  void onStreamStartSent() {
    if (!std::exchange(forgets_, false)) return;
    epochLeftBehind_.reset();
    bothSought_ = false;
  }
  /// Both sources were sought, but they need not have got equally far.
  void onBothSought() { set({}, true); }
  /// Only the picture was. The masks count again from their next run: a program that makes them
  /// from the frames follows without being told.
  void onMasksLeftBehind(guint64 epoch) { set(epoch, false); }

  /// Takes the masks away from a frame if they are of another place.
  void check(PairedSlot& frame, guint64 maskEpoch) {
    SelectionInputs& inputs = frame.inputs;
    const SharedBuffer& mask = inputs.mask;
    const Time offset = mask ? mask->origin - frame.origin : offset_;
    if (!bothSought_ && !epochLeftBehind_) offset_ = offset;
    frame.parted =
        epochLeftBehind_ == maskEpoch || (bothSought_ && std::abs(offset - offset_) > kSameTime);
    if (!frame.parted) return;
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
  Time offset_ = 0;  ///< Between the two streams' origins, before any seek.
};

}  // namespace xbin::gst
