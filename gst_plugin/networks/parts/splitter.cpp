#include "networks/parts/splitter.hpp"

#include "buffers/flags.hpp"
#include "buffers/formats.hpp"
#include "networks/parts/shrink.hpp"

namespace xbin::gst {

Splitter::Splitter(GstElement* bin, const Masker& masker, SeeStream seeStream)
    : Part(bin, "xbinomial-splitter"),
      masker_(masker),
      seeStream_(std::move(seeStream)),
      frames_(addSource("frames")),
      copies_(addSource("copies")) {
  GST_PAD_SET_PROXY_CAPS(frames_);
  // Seeks and the like reach upstream by way of the frames, and must do so only once.
  gst_pad_set_event_function(copies_, [](GstPad*, GstObject*, GstEvent* event) -> gboolean {
    gst_event_unref(event);
    return TRUE;
  });
}

void Splitter::reset() {
  info_.reset();
  gst_segment_init(&segment_, GST_FORMAT_UNDEFINED);
  times_ = {};
  live_.reset();
  copyInfo_ = {};
}

GstFlowReturn Splitter::take(Owned<GstBuffer> frame) {
  if (!info_) return GST_FLOW_NOT_NEGOTIATED;
  if (!live_) {
    live_ = isLive();
    seeStream_(*info_, *live_);
  }
  times_.lend(frame, segment_, periodOf(*info_), *live_ ? clockTimeOf(bin()) : std::nullopt);
  announceCopies(*info_);
  const GstFlowReturn flow = gst_pad_push(copies_, copyOf(frame.get(), *info_).release());
  return flow < GST_FLOW_EOS ? flow : gst_pad_push(frames_, frame.release());
}

Owned<GstBuffer> Splitter::copyOf(GstBuffer* frame, const GstVideoInfo& info) const {
  if (isGap(frame)) return Owned<GstBuffer>(gst_buffer_ref(frame));
  GstVideoRectangle shown =
      cropOf(frame, info).value_or(GstVideoRectangle{0, 0, info.width, info.height});
  // It must begin on a whole chroma sample.
  shown.x &= ~1;
  shown.y &= ~1;
  Owned<GstBuffer> copy(gst_buffer_new_allocate(nullptr, copyInfo_.size, nullptr));
  shrink(MappedFrame(info, frame, GST_MAP_READ).window(shown),
         *MappedPixels(copy.get(), copyInfo_, GST_MAP_WRITE));

  copy->pts = frame->pts;
  // A mask that lasts no time is valid for no other frame than its own. But in reverse playback,
  // a frame's running time is that of its end.
  copy->duration = segment_.rate < 0 ? frame->duration : 0;
  return copy;
}

bool Splitter::take(Owned<GstEvent> event) {
  const GstEventType type = GST_EVENT_TYPE(event.get());
  if (type == GST_EVENT_FLUSH_STOP) times_ = {};
  if (type == GST_EVENT_SEGMENT) gst_event_copy_segment(event.get(), &segment_);
  if (type == GST_EVENT_CAPS) {
    GstCaps* caps = nullptr;
    gst_event_parse_caps(event.get(), &caps);
    info_ = acceptedInfo(caps);
    if (!info_) return false;
    live_.reset();
    announceCopies(*info_);
  } else {
    gst_pad_push_event(copies_, gst_event_ref(event.get()));
  }
  return gst_pad_push_event(frames_, event.release());
}

bool Splitter::isLive() const {
  const Owned<GstQuery> query(gst_query_new_latency());
  gboolean live = FALSE;
  if (gst_pad_peer_query(sink(), query.get()))
    gst_query_parse_latency(query.get(), &live, nullptr, nullptr);
  return live != FALSE;
}

/// Sends new caps down the branch, if the copies change.
void Splitter::announceCopies(const GstVideoInfo& frame) {
  const cv::Size size = masker_.copySize(frame, live_.value_or(false));
  GstVideoInfo info;
  gst_video_info_set_format(&info, GST_VIDEO_FORMAT_BGR, size.width, size.height);
  info.fps_n = frame.fps_n;
  info.fps_d = frame.fps_d;
  if (copyInfo_.finfo != nullptr && gst_video_info_is_equal(&info, &copyInfo_) &&
      gst_pad_has_current_caps(copies_))
    return;
  copyInfo_ = info;
  gst_pad_push_event(copies_,
                     gst_event_new_caps(Owned<GstCaps>(gst_video_info_to_caps(&info)).get()));
}

}  // namespace xbin::gst
