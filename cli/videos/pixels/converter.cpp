// This file allocates frames, and converts them with libswscale.
#include "videos/pixels/converter.hpp"

#include "videos/versions.hpp"

extern "C" {
#include <libavutil/imgutils.h>
#include <libswscale/swscale.h>
}

namespace xbin::cli::videos {
namespace {

constexpr const char* kUnconvertible = "Its pixels cannot be converted";
constexpr int kRowAlignment = 64;

/// An odd width is rounded up, to leave room for the column that pad() adds.
int paddedWidth(const PictureFormat& format) { return FFALIGN(format.width, 2); }

/// The height is rounded up, since encoders may read whole macroblocks past the picture's last row.
int paddedHeight(const PictureFormat& format) { return FFALIGN(format.height, 32); }

void setFormat(AVFrame& frame, const PictureFormat& format) {
  frame.width = format.width;
  frame.height = format.height;
  frame.format = format.pixels;
  frame.color_range = format.range;
  frame.colorspace = format.matrix;
}

bool isFamily(const PictureFormat& format, Family family) {
  return traitsOf(format.pixels).family == family;
}

/// Returns whether both formats are YUV, and their colour matrices differ.
bool changesMatrix(const PictureFormat& from, const PictureFormat& to) {
  return isFamily(from, Family::Yuv) && isFamily(to, Family::Yuv) && from.matrix != to.matrix &&
         sws_getCoefficients(from.assumedMatrix())[0] != sws_getCoefficients(to.assumedMatrix())[0];
}

}  // namespace

FramePool::FramePool(const PictureFormat& format) : format_(format) {
  const int bytes = check(av_image_get_buffer_size(format.pixels, paddedWidth(format),
                                                   paddedHeight(format), kRowAlignment),
                          "Its picture is too large");
  buffers_.reset(allocated(av_buffer_pool_init(bytes + kRowAlignment, av_buffer_allocz)));
}

FramePtr FramePool::blankLike(AVFrame& model) const {
  FramePtr frame = newFrame();
  setFormat(*frame, format_);
  frame->buf[0] = allocated(av_buffer_pool_get(buffers_.get()));
  av_image_fill_arrays(frame->data, frame->linesize, frame->buf[0]->data, format_.pixels,
                       paddedWidth(format_), paddedHeight(format_), kRowAlignment);
  frame->pts = model.pts;
  durationOf(*frame) = durationOf(model);
  setFields(*frame, fieldsOf(model));
  addSideData(*frame, AV_FRAME_DATA_A53_CC, sideDataOf(model, AV_FRAME_DATA_A53_CC));
  return frame;
}

void Converter::FreeScaler::operator()(SwsContext* scaler) const { sws_freeContext(scaler); }

FramePtr Converter::convert(FramePtr frame) {
  const PictureFormat from = formatOf(*frame);
  if (from.width == to_.width && from.height == to_.height && from.pixels == to_.pixels &&
      from.isFullRange() == to_.isFullRange() && !changesMatrix(from, to_)) {
    setFormat(*frame, to_);
    return frame;
  }
  if (from != from_) prepare(from);
  FramePtr result = pool_.blankLike(*frame);
  check(sws_scale(scaler_.get(), frame->data, frame->linesize, 0, frame->height, result->data,
                  result->linesize),
        kUnconvertible);
  return result;
}

void Converter::prepare(const PictureFormat& from) {
  // libswscale treats all grey as full range. Where grey is to keep its range, both sides are
  // therefore declared full range, so that the levels are not rescaled.
  const bool keepsLevels = isFamily(from, Family::Grey) && from.isFullRange() == to_.isFullRange();
  const bool fromFull = keepsLevels || from.isFullRange();
  const bool toFull = keepsLevels || to_.isFullRange();

  scaler_.reset(allocated(sws_alloc_context()));
  const auto set = [&](const char* option, int value) {
    check(av_opt_set_int(scaler_.get(), option, value, 0), kUnconvertible);
  };
  set("srcw", from.width);
  set("srch", from.height);
  set("src_format", from.pixels);
  set("src_range", fromFull);
  set("dstw", to_.width);
  set("dsth", to_.height);
  set("dst_format", to_.pixels);
  set("dst_range", toFull);
  set("sws_flags", SWS_BICUBIC | SWS_ACCURATE_RND | SWS_FULL_CHR_H_INT | SWS_FULL_CHR_H_INP);
  check(sws_init_context(scaler_.get(), nullptr, nullptr), kUnconvertible);

  const AVColorSpace fromMatrix = (isFamily(from, Family::Yuv) ? from : to_).assumedMatrix();
  const bool hasOwnMatrix = changesMatrix(from, to_) || !isFamily(from, Family::Yuv);
  const AVColorSpace toMatrix = hasOwnMatrix ? to_.assumedMatrix() : fromMatrix;
  constexpr int kOne = 1 << 16;
  sws_setColorspaceDetails(scaler_.get(), sws_getCoefficients(fromMatrix), fromFull,
                           sws_getCoefficients(toMatrix), toFull, 0, kOne, kOne);
  from_ = from;
}

}  // namespace xbin::cli::videos
