// This file describes FFmpeg's pixel formats: what each holds, which is closest to another, and how
// a frame is presented to the core.
#pragma once

#include <span>

#include "video/frame.hpp"
#include "videos/ffmpeg.hpp"

namespace xbin::cli::videos {

enum class Family { Grey, Yuv, Rgb };

struct PixelTraits {
  Family family = Family::Yuv;
  int bits = 8;
  /// The chroma planes are narrower by the factor 2^chromaShiftX, and lower by 2^chromaShiftY.
  int chromaShiftX = 0;
  int chromaShiftY = 0;
  bool alpha = false;
};

/// A PictureFormat holds all the properties of a frame that a Converter can change.
struct PictureFormat {
  int width = 0;
  int height = 0;
  AVPixelFormat pixels = AV_PIX_FMT_NONE;
  AVColorRange range = AVCOL_RANGE_UNSPECIFIED;
  AVColorSpace matrix = AVCOL_SPC_UNSPECIFIED;

  bool isFullRange() const;
  /// Returns the YUV colour matrix. If none is stated, it is the one that players assume at this
  /// height.
  AVColorSpace assumedMatrix() const;
  bool operator==(const PictureFormat&) const = default;
};

PixelTraits traitsOf(AVPixelFormat pixels);
PictureFormat formatOf(const AVFrame& frame);

/// Relabels a format such as yuvj420p as yuv420p in full range, which means the same.
void dropJpegFormat(AVFrame& frame);

/// Returns the one of `formats` that loses least of what is wanted, and among those adds least. A
/// tie goes to `preferred`, or else to the first.
AVPixelFormat closestFormat(std::span<const AVPixelFormat> formats, const PixelTraits& wanted,
                            AVPixelFormat preferred = AV_PIX_FMT_NONE);

/// Returns the format itself if the core can filter it, and otherwise the closest one that it can.
/// With `needsAlpha`, the result has alpha.
PictureFormat coreFormatFor(PictureFormat format, bool needsAlpha);

/// Presents the frame to the core, without copying it. Its format must be one that the core can
/// filter.
video::Frame coreFrameOf(const AVFrame& frame);

}  // namespace xbin::cli::videos
