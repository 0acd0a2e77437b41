// Decides whether a buffer is passed on, filtered in place or filtered into a new one, and does so.
#include "filter/buffer_filter.hpp"

#include <algorithm>

#include "common/debug.hpp"
#include "common/formats.hpp"

namespace xbin::gst {
namespace {

/// Copies the flags, timestamps and metas. The filter moves no pixel, so every meta still holds,
/// except those about the buffer's memory.
void copyAllButPixels(GstBuffer* from, GstBuffer* to) {
  gst_buffer_copy_into(
      to, from, static_cast<GstBufferCopyFlags>(GST_BUFFER_COPY_FLAGS | GST_BUFFER_COPY_TIMESTAMPS),
      0, -1);
  gpointer state = nullptr;
  while (GstMeta* meta = gst_buffer_iterate_meta(from, &state)) {
    const GstMetaInfo& info = *meta->info;
    if (info.transform_func == nullptr || GST_META_FLAG_IS_SET(meta, GST_META_FLAG_POOLED) ||
        info.api == GST_PARENT_BUFFER_META_API_TYPE ||
        gst_meta_api_type_has_tag(info.api, g_quark_from_static_string(GST_META_TAG_MEMORY_STR)))
      continue;
    GstMetaTransformCopy whole = {FALSE, 0, static_cast<gsize>(-1)};
    info.transform_func(to, meta, from, g_quark_from_static_string("gst-copy"), &whole);
  }
}

}  // namespace

void BufferFilter::setFormat(const GstVideoInfo& info) {
  layout_ = describe(info);
  info_ = info;
  downstream_.forget();
  selector_.setFormat(info);
}

void BufferFilter::restart() {
  selector_.forgetBoxes();
  maskReader_.restart();
}

void BufferFilter::onEndOfStream() {
  selector_.onEndOfStream();
  maskReader_.onEndOfStream();
}

void BufferFilter::begin(Options options, GstBuffer* buffer, const GstSegment& segment,
                         const SelectionInputs* given) {
  static const SelectionInputs kNone;
  const SelectionInputs& inputs = given != nullptr ? *given : kNone;
  options_ = std::move(options);
  wasQueued_ = given != nullptr;
  options_.settings.selection.enabled |= wasQueued_;
  layout_.interlaced = info_.interlace_mode == GST_VIDEO_INTERLACE_MODE_INTERLEAVED ||
                       (info_.interlace_mode == GST_VIDEO_INTERLACE_MODE_MIXED &&
                        GST_BUFFER_FLAG_IS_SET(buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED));
  maskReader_.onFrame(inputs.mask, info_, inputs.time, options_);
  mask_ = options_.roiTypes->empty() ? inputs.mask : nullptr;
  ownMask_ = inputs.ownMask;
  boxes_ = selector_.select(options_, buffer, segment, inputs);
  lacksMask_ = inputs.missing != nullptr;
  if (const char* reason = lacksMask_ ? inputs.missing : selector_.reasonToCover(options_))
    coverWhole(buffer, reason);
}

/// Selects the whole frame, as one box. This is the one place where the elements fail closed.
void BufferFilter::coverWhole(GstBuffer* buffer, const char* reason) {
  GST_DEBUG_OBJECT(element_,
                   "the frame with the timestamp %" GST_TIME_FORMAT " is covered whole, as %s",
                   GST_TIME_ARGS(GST_BUFFER_PTS(buffer)), reason);
  mask_.reset();
  ownMask_.reset();
  options_.settings.selection.invert = false;
  boxes_ = {{.width = 1.0 * info_.width, .height = 1.0 * info_.height, .keepsCorners = true}};
}

Counts BufferFilter::counts() const {
  return {.frames = 1,
          .withoutDetection = selector_.lacksDetection() ? 1U : 0U,
          .withoutMask = lacksMask_ ? 1U : 0U};
}

bool BufferFilter::needsRepacking(GstBuffer* buffer) const {
  const GstVideoMeta* meta = gst_buffer_get_video_meta(buffer);
  // In passthrough, buffers may come without caps.
  if (info_.finfo == nullptr) return false;
  if (meta == nullptr || downstream_.readsVideoMeta() || cropOf(buffer, info_)) return false;
  const guint planes = GST_VIDEO_INFO_N_PLANES(&info_);
  return !std::equal(meta->stride, meta->stride + planes, info_.stride) ||
         !std::equal(meta->offset, meta->offset + planes, info_.offset) ||
         gst_buffer_get_size(buffer) != info_.size;
}

GstFlowReturn BufferFilter::process(Owned<GstBuffer>& buffer) {
  downstream_.update();
  // If the frame was queued, upstream may never have heard what memory downstream wants.
  const bool repacks =
      needsRepacking(buffer.get()) || (wasQueued_ && !downstream_.suits(buffer.get()));
  const bool changes =
      !video::isNeutral(options_.settings) &&
      (mask_ || ownMask_ || video::selectsAnything(options_.settings.selection, boxes_, layout_));
  if (!changes && !repacks) return GST_FLOW_OK;

  // A cropped buffer is filtered in place, since one of the caps' size has no room for what the
  // crop meta hides.
  const bool cropped = cropOf(buffer.get(), info_).has_value();
  if (cropped) buffer.reset(gst_buffer_make_writable(buffer.release()));
  GstBuffer* in = buffer.get();
  if (cropped || (!repacks && gst_buffer_is_writable(in) && gst_buffer_is_all_memory_writable(in) &&
                  downstream_.suits(in))) {
    filter(in, in);
    return GST_FLOW_OK;
  }
  Owned<GstBuffer> out;
  if (const GstFlowReturn flow = downstream_.acquire(out); flow != GST_FLOW_OK) return flow;
  filter(in, out.get());
  copyAllButPixels(in, out.get());
  buffer = std::move(out);
  return GST_FLOW_OK;
}

void BufferFilter::filter(GstBuffer* in, GstBuffer* out) {
  GstVideoRectangle part = {0, 0, info_.width, info_.height};
  if (const std::optional crop = cropOf(in, info_)) part = alignCrop(*crop);
  const auto subframeOf = [&](const MappedFrame& mapped) {
    video::Frame frame = mapped.subframe(part);
    frame.interlaced = layout_.interlaced;
    return frame;
  };
  threads_.setThreads(options_.threads);
  const MappedFrame source(info_, in, in == out ? GST_MAP_READWRITE : GST_MAP_READ);
  video::Frame frame = subframeOf(source);
  const Weights* mask = mask_ ? &maskReader_.weightsOf(mask_, frame, options_) : nullptr;
  if (ownMask_) mask = &maskReader_.weightsOf(*ownMask_, frame);
  if (in == out) return filter_.process(frame, frame, options_.settings, boxes_, mask);
  const MappedFrame destination(info_, out, GST_MAP_WRITE);
  video::Frame result = subframeOf(destination);
  for (int i = 0; i < frame.planeCount; ++i) {
    result.planes[i].hasSpareRow &= frame.planes[i].hasSpareRow;
    frame.planes[i].hasSpareRow = result.planes[i].hasSpareRow;
  }
  filter_.process(frame, result, options_.settings, boxes_, mask);
}

GstVideoRectangle BufferFilter::alignCrop(const GstVideoRectangle& crop) {
  const auto [across, down] = video::chromaAlignmentOf(layout_);
  const int left = crop.x % across;
  const int top = crop.y % down;
  for (video::Box& box : boxes_) {
    box.x += left;
    box.y += top;
  }
  return {crop.x - left, crop.y - top, crop.w + left, crop.h + top};
}

}  // namespace xbin::gst
