// Reads the boxes that detectors attach to a buffer, as region-of-interest or analytics metas.
#pragma once

#include <gst/gst.h>

#include <vector>

#include "video/settings.hpp"

namespace xbin::gst {

/// A detected box. Its names last as long as the buffer, and may be null.
struct NamedBox {
  video::Box box;
  const char* type;
  const char* label;  ///< Some detectors give this second name.
};

std::vector<NamedBox> boxesOn(GstBuffer* buffer);

/// Returns whether the buffer has analytics metas that this build cannot read.
bool hasUnreadableBoxes(GstBuffer* buffer);

}  // namespace xbin::gst
