// What selects the pixels of a frame that has waited in a queue, beside the properties.
#pragma once

#include <vector>

#include "common/timed_buffer.hpp"
#include "video/mask_levels.hpp"
#include "video/settings.hpp"

namespace xbin::gst {

struct SelectionInputs {
  /// Why the frame must be covered whole, in words for the log. Null if all is well.
  const char* missing = nullptr;
  Time time = 0;

  // These come from the two pads of xbinomialmask.

  SharedBuffer mask;
  /// The masks that no earlier frame has reached. The last is `mask`, unless that is null.
  std::vector<SharedBuffer> consumed;
  std::vector<SharedBuffer> framesAhead;  ///< Those within the lead.
  std::vector<SharedBuffer> masksAhead;

  // These come from the element's own network, and are used as they are.

  struct OwnMask {
    video::Frame frame;
    video::MaskInterpretation interpretation;
  };
  struct OwnBoxes {
    std::vector<video::Box> toFilter;
    bool hasDetection = false;  ///< Something was found, be it only what stays sharp.
  };
  std::optional<OwnMask> ownMask;
  std::optional<OwnBoxes> ownBoxes;
};

}  // namespace xbin::gst
