// A frame of xbinomialmask, with what the queue knew of the masks when the frame left it.
#pragma once

#include "base/frame_queue.hpp"

namespace xbin::gst {

struct PairedSlot : Slot {
  SharedBuffer next = {};            ///< The first mask after the frame, if that has come.
  bool masksGoOn = false;            ///< The masks' stream is known to reach this frame.
  std::optional<Time> latency = {};  ///< Of a live pipeline, up to the output.
  bool parted = false;               ///< It has no mask because a seek has parted the streams.
};

}  // namespace xbin::gst
