// Makes a mask for each frame, from its small copy.
#pragma once

#include <vector>

#include "buffers/timed_buffer.hpp"
#include "networks/maskers/orientation.hpp"
#include "networks/models/model_file.hpp"

namespace xbin::gst {

/// A frame as the network sees it: in BGR, and small.
struct SmallCopy {
  std::shared_ptr<TimedBuffer> timed;
  Orientation orientation;
};

/// Maps a buffer of one plane of bytes for as long as it lives.
class MappedPixels {
 public:
  MappedPixels(GstBuffer* buffer, const GstVideoInfo& info, GstMapFlags access) : buffer_(buffer) {
    if (!gst_buffer_map(buffer, &map_, access)) throw std::bad_alloc();
    pixels_ = cv::Mat(info.height, info.width, CV_8UC(GST_VIDEO_INFO_N_COMPONENTS(&info)),
                      map_.data, info.stride[0]);
  }
  explicit MappedPixels(const SmallCopy& copy)
      : MappedPixels(copy.timed->buffer.get(), copy.timed->info, GST_MAP_READ) {}
  MappedPixels(const MappedPixels&) = delete;
  MappedPixels& operator=(const MappedPixels&) = delete;
  ~MappedPixels() { gst_buffer_unmap(buffer_, &map_); }

  const cv::Mat& operator*() const { return pixels_; }

 private:
  GstBuffer* buffer_;
  GstMapInfo map_ = {};
  cv::Mat pixels_;
};

/// Any thread may call the const functions, and one at a time the others.
class Masker {
 public:
  using Masks = std::vector<Owned<GstBuffer>>;

  virtual ~Masker() = default;

  virtual const ModelKind& modelKind() const = 0;
  /// Masks have the size of their copies.
  virtual GstVideoFormat maskFormat() const = 0;
  virtual cv::Size copySize(const GstVideoInfo& frame, bool live) const = 0;

  /// Runs the network once too, so that a bad model fails before any frame has passed.
  virtual Fault load(const OnnxModel& model) = 0;
  /// Appends the masks that are ready, in order. It may hold copies back.
  virtual Fault add(SmallCopy copy, Masks& masks) = 0;
  /// Appends the masks of all that is held. The next copy begins anew.
  virtual Fault finish(Masks& /*masks*/) { return {}; }
  /// The same without masks.
  virtual void forget() {}
};

}  // namespace xbin::gst
