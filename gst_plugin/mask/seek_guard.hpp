// Tells when a seek has taken the picture and its masks to different places.
#pragma once

#include <utility>

#include "mask/paired_slot.hpp"

namespace xbin::gst {

class SeekGuard {
 public:
  /// A new stream forgets the seeks before it, but only once the old stream's frames have gone out.
  /// A seek in between is already the new stream's.
  void seeStreamArrive() { forgets_ = true; }
  void seeStreamGoOut() {
    if (!std::exchange(forgets_, false)) return;
    runLeftBehind_.reset();
    bothSought_ = false;
  }
  /// Both sources were sought, but they need not have got equally far.
  void seeBothSought() { set({}, true); }
  /// Only the picture was. The masks count again from their next run: a program that makes them
  /// from the frames follows without being told.
  void seeMasksLeftBehind(guint64 run) { set(run, false); }

  /// Takes the masks away from a frame if they are of another place.
  void check(PairedSlot& frame, guint64 maskRun) {
    Companions& companions = frame.companions;
    const SharedBuffer& mask = companions.mask;
    const Time offset = mask ? mask->origin - frame.origin : offset_;
    if (!bothSought_ && !runLeftBehind_) offset_ = offset;
    frame.parted =
        runLeftBehind_ == maskRun || (bothSought_ && std::abs(offset - offset_) > kSameTime);
    if (!frame.parted) return;
    companions.mask.reset();
    companions.reached.clear();
  }

 private:
  void set(std::optional<guint64> runLeftBehind, bool bothSought) {
    runLeftBehind_ = runLeftBehind;
    bothSought_ = bothSought;
    forgets_ = false;
  }

  std::optional<guint64> runLeftBehind_;
  bool bothSought_ = false;
  bool forgets_ = false;
  Time offset_ = 0;  ///< Between the two streams' origins, before any seek.
};

}  // namespace xbin::gst
