#pragma once

#include <gst/gst.h>

#include <string_view>
#include <vector>

#include "repairs.hpp"

/// What the boxes of an MP4 or QuickTime file tell.
struct Mp4Layout {
  GstClockTime length = 0;  ///< Or 0 if the header does not tell it.
  bool isCutShort = false;

  /// They hide the length from qtdemux, which misuses it twice. It ends a trimmed track when the
  /// time before trimming reaches that length, and it drops any track under a fifth of it.
  std::vector<Patch> patches;
};

/// Throws if the file has no whole header.
Mp4Layout mp4Layout(std::string_view file);
