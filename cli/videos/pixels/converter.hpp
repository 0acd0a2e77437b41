// This file makes frames of one format: blank ones from a pool, or converted ones from any other
// frame.
#pragma once

#include "videos/pixels/formats.hpp"

struct SwsContext;

namespace xbin::cli::videos {

/// A FramePool reuses the memory of frames that have been freed. Its frames may outlive it.
class FramePool {
 public:
  explicit FramePool(const PictureFormat& format);

  /// Returns a frame with the timing, the field order and the closed captions of `model`, and none
  /// of its other side data. Its pixels are not set.
  FramePtr blankLike(AVFrame& model) const;

 private:
  PictureFormat format_;
  std::unique_ptr<AVBufferPool, Releaser<av_buffer_pool_uninit>> buffers_;
};

class Converter {
 public:
  explicit Converter(const PictureFormat& format) : to_(format), pool_(format) {}

  /// Returns the frame in the converter's format. A frame that has that format already is not
  /// copied.
  FramePtr convert(FramePtr frame);

 private:
  struct FreeScaler {
    void operator()(SwsContext* scaler) const;
  };

  void prepare(const PictureFormat& from);

  PictureFormat from_;
  PictureFormat to_;
  FramePool pool_;
  std::unique_ptr<SwsContext, FreeScaler> scaler_;
};

}  // namespace xbin::cli::videos
