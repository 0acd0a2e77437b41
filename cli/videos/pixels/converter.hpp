// Makes frames of one format, blank or from any other frame.
#pragma once

#include "videos/pixels/formats.hpp"

struct SwsContext;

namespace xbin::cli::videos {

/// Uses the memory of its frames again. They may outlive it.
class FramePool {
 public:
  explicit FramePool(const PictureFormat& format);

  /// A frame with the timing, the fields and the captions of `model`, and none of its other side
  /// data. Its pixels are not set.
  FramePtr blankLike(AVFrame& model) const;

 private:
  PictureFormat format_;
  std::unique_ptr<AVBufferPool, Releaser<av_buffer_pool_uninit>> buffers_;
};

class Converter {
 public:
  explicit Converter(const PictureFormat& format) : to_(format), pool_(format) {}

  /// The frame itself, if it has the format already.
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
