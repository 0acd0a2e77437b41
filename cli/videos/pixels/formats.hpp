// FFmpeg's pixel formats: what each holds, which is closest to another, and how the core sees it.
#pragma once

#include <span>

#include "video/frame.hpp"
#include "videos/ffmpeg.hpp"

namespace xbin::cli::videos {

enum class Family { Grey, Yuv, Rgb };

struct PixelTraits {
  Family family = Family::Yuv;
  int bits = 8;
  int chromaShiftX = 0;  ///< The chroma planes are smaller by 2 to this power.
  int chromaShiftY = 0;
  bool alpha = false;
};

/// All that a conversion can change.
struct PictureFormat {
  int width = 0;
  int height = 0;
  AVPixelFormat pixels = AV_PIX_FMT_NONE;
  AVColorRange range = AVCOL_RANGE_UNSPECIFIED;
  AVColorSpace matrix = AVCOL_SPC_UNSPECIFIED;

  bool isFullRange() const;
  /// The matrix of YUV. If none is stated, it is what players assume at this size.
  AVColorSpace assumedMatrix() const;
  bool operator==(const PictureFormat&) const = default;
};

PixelTraits traitsOf(AVPixelFormat pixels);
PictureFormat formatOf(const AVFrame& frame);

/// Names a format such as yuvj420p as yuv420p in full range, which is the same.
void dropJpegFormat(AVFrame& frame);

/// The format that loses least of what is wanted, and then adds least. Of equals, it is
/// `preferred`, or else the first.
AVPixelFormat closestFormat(std::span<const AVPixelFormat> formats, const PixelTraits& wanted,
                            AVPixelFormat preferred = AV_PIX_FMT_NONE);

/// The format itself if the core takes it, and else the closest that it does.
PictureFormat coreFormatFor(PictureFormat format, bool needsAlpha);

/// The frame's own memory. Its format must be one that the core takes.
video::Frame coreFrameOf(const AVFrame& frame);

}  // namespace xbin::cli::videos
