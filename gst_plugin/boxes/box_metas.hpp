// The boxes that detectors attach to a buffer, in either of GStreamer's two ways.
#pragma once

#include <gst/gst.h>

#include <vector>

#include "video/settings.hpp"

namespace xbin::gst {

/// Its names last as long as the buffer, and may be null.
struct NamedBox {
  video::Box box;
  const char* type;
  const char* label;  ///< A second name, which some detectors give.
};

std::vector<NamedBox> boxesOn(GstBuffer* buffer);

/// Whether it has analytics metas that this build cannot read.
bool hasUnreadableBoxes(GstBuffer* buffer);

}  // namespace xbin::gst
