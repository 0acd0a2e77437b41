#pragma once

#include <gst/video/video.h>

#include <string_view>

/// The turn that sets a JPEG, PNG, WebP or TIFF photograph upright, which GStreamer's decoders for
/// them do not tell. Without an EXIF orientation it is the identity.
GstVideoOrientationMethod exifOrientation(std::string_view file);
