// What selects the pixels of a frame that has waited in a queue, beside the properties.
#pragma once

#include <vector>

#include "common/timed_buffer.hpp"
#include "video/mask_weight_rows.hpp"
#include "video/settings.hpp"

namespace xbin::gst {

struct SelectionInputs {
  /// This says why the frame must be covered whole, in words for the log. It is null if all is
  /// well.
  const char* missing = nullptr;
  Time time = 0;

  // These come from the two pads of xbinomialmask.

  SharedBuffer mask;
  /// These are the masks that this frame has taken from the queue, including skipped ones. If there
  /// are any and `mask` is not null, it is the last of them.
  std::vector<SharedBuffer> consumed;
  /// These and masksAhead are the later buffers within the lead.
  std::vector<SharedBuffer> framesAhead;
  std::vector<SharedBuffer> masksAhead;

  // These come from the element's own network, and are used as they are.

  struct OwnMask {
    video::Frame frame;
    video::MaskInterpretation interpretation;
  };
  struct OwnBoxes {
    std::vector<video::Box> toFilter;
    bool hasDetection = false;  ///< Something was found, even if it all stays sharp.
  };
  std::optional<OwnMask> ownMask;
  std::optional<OwnBoxes> ownBoxes;
};

}  // namespace xbin::gst
