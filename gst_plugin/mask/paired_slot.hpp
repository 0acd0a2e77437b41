// A frame of xbinomialmask, with what the queue knew of the masks when the frame left it.
#pragma once

#include "base/frame_queue.hpp"

namespace xbin::gst {

struct PairedSlot : Slot {
  SharedBuffer next = {};            ///< This is the first mask after the frame, if it has come.
  bool masksGoOn = false;            ///< The masks' stream is known to reach this frame.
  std::optional<Time> latency = {};  ///< In a live pipeline, this is the latency up to the output.
  /// The frame has no mask because a seek took the two streams to different positions.
  bool outOfSync = false;
};

}  // namespace xbin::gst
