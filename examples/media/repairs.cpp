#include "repairs.hpp"

#include <gst/video/video.h>

#include <algorithm>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "elements.hpp"

namespace {

struct FrameTime {
  GstClockTime start = GST_CLOCK_TIME_NONE;
  GstClockTime duration = GST_CLOCK_TIME_NONE;
};

void editCaps(GstPad* pad, std::function<void(GstCaps*)> edit) {
  onEvent(pad, GST_EVENT_CAPS, [edit = std::move(edit)](GstEvent*& event) {
    GstCaps* caps = nullptr;
    gst_event_parse_caps(event, &caps);
    caps = gst_caps_copy(caps);
    edit(caps);
    replaceEvent(event, gst_event_new_caps(caps));
    gst_caps_unref(caps);
  });
}

/// The demuxer takes an empty read as a reason to try again, but stops at a failed one.
void failReadsPastTheEnd(GstElement* demuxer) {
  GstPad* pad = padOf(demuxer, "sink");
  const auto beforeRead =
      static_cast<GstPadProbeType>(GST_PAD_PROBE_TYPE_PULL | GST_PAD_PROBE_TYPE_BLOCK);
  addProbe(pad, beforeRead, [pad](GstPadProbeInfo* read) {
    gint64 size = 0;
    const bool pastTheEnd = gst_pad_peer_query_duration(pad, GST_FORMAT_BYTES, &size) &&
                            read->offset >= static_cast<guint64>(size);
    return pastTheEnd ? GST_PAD_PROBE_HANDLED : GST_PAD_PROBE_PASS;
  });
}

/// For a decoder that gives out each frame before it takes the next.
void carryTimesAcross(GstElement* decoder) {
  const auto time = std::make_shared<FrameTime>();
  onBuffer(padOf(decoder, "sink"), [time](GstBuffer* in) { *time = {in->pts, in->duration}; });
  onBuffer(padOf(decoder, "src"), [time](GstBuffer* out) {
    out->pts = time->start;
    out->duration = time->duration;
  });
}

void refuseDeepPngs(GstElement* decoder) {
  addProbe(padOf(decoder, "sink"), GST_PAD_PROBE_TYPE_BUFFER, [decoder](GstPadProbeInfo* info) {
    std::string start(32, '\0');
    gst_buffer_extract(GST_PAD_PROBE_INFO_BUFFER(info), 0, start.data(), start.size());
    if (!isDeepPng(start)) return GST_PAD_PROBE_OK;
    postError(decoder,
              "GStreamer would spoil the colours of 16-bit PNG. Convert the input first, as in: "
              "ffmpeg -i INPUT -pix_fmt rgb24 -c:v png OUTPUT");
    return GST_PAD_PROBE_DROP;
  });
}

/// Empty if the caps have none.
std::string colorimetryIn(const GstCaps* caps) {
  const char* text = gst_structure_get_string(gst_caps_get_structure(caps, 0), "colorimetry");
  return text == nullptr ? "" : text;
}

/// A parser gives the stream's colorimetry only if it gets none from the container.
void preferStreamColorimetry(GstElement* parser) {
  const auto container = std::make_shared<std::string>();
  editCaps(padOf(parser, "sink"), [container](GstCaps* caps) {
    *container = colorimetryIn(caps);
    gst_structure_remove_field(gst_caps_get_structure(caps, 0), "colorimetry");
  });
  editCaps(padOf(parser, "src"), [container](GstCaps* caps) {
    if (colorimetryIn(caps).empty() && !container->empty())
      gst_caps_set_simple(caps, "colorimetry", G_TYPE_STRING, container->c_str(), nullptr);
  });
}

GstVideoColorimetry completeColorimetry(const GstVideoInfo& info) {
  GstVideoInfo usual;
  gst_video_info_set_format(&usual, GST_VIDEO_INFO_FORMAT(&info), info.width, info.height);
  GstVideoColorimetry colours = info.colorimetry;
  if (colours.range == GST_VIDEO_COLOR_RANGE_UNKNOWN) colours.range = usual.colorimetry.range;
  if (colours.matrix == GST_VIDEO_COLOR_MATRIX_UNKNOWN) {
    // Without a matrix, videoconvert takes grey for the red of RGB.
    colours.matrix =
        GST_VIDEO_INFO_IS_GRAY(&info) ? GST_VIDEO_COLOR_MATRIX_BT601 : usual.colorimetry.matrix;
  }
  return colours;
}

}  // namespace

void patchReads(GstPad* pad, const std::vector<Patch>& patches) {
  onBuffer(pad, [patches](GstBuffer* read) {
    for (const auto& [offset, bytes] : patches) {
      const guint64 from = std::max(offset, read->offset);
      const guint64 to = std::min(offset + bytes.size(), read->offset + gst_buffer_get_size(read));
      if (from < to) gst_buffer_fill(read, from - read->offset, &bytes[from - offset], to - from);
    }
  });
}

void answerLength(GstPad* pad, GstClockTime length) {
  addProbe(pad, GST_PAD_PROBE_TYPE_QUERY_UPSTREAM, [length](GstPadProbeInfo* info) {
    GstQuery* query = GST_PAD_PROBE_INFO_QUERY(info);
    GstFormat format = GST_FORMAT_UNDEFINED;
    if (GST_QUERY_TYPE(query) == GST_QUERY_DURATION)
      gst_query_parse_duration(query, &format, nullptr);
    if (format != GST_FORMAT_TIME) return GST_PAD_PROBE_OK;
    gst_query_set_duration(query, format, static_cast<gint64>(length));
    return GST_PAD_PROBE_HANDLED;
  });
}

void repairTimes(GstPad* pad) {
  const auto last = std::make_shared<FrameTime>();
  onEvent(pad, GST_EVENT_SEGMENT, [last](GstEvent*&) { *last = {}; });
  onBuffer(pad, [last, repeats = 0](GstBuffer* frame) mutable {
    if (!GST_BUFFER_DURATION_IS_VALID(frame) || frame->duration == 0)
      frame->duration = GST_CLOCK_TIME_IS_VALID(last->duration) ? last->duration : GST_SECOND / 30;
    if (!GST_CLOCK_TIME_IS_VALID(last->start)) {
      if (!GST_BUFFER_PTS_IS_VALID(frame)) frame->pts = 0;
    } else if (!GST_BUFFER_PTS_IS_VALID(frame)) {
      frame->pts = last->start + last->duration;
    } else if (frame->pts <= last->start) {
      // Where repeats go on, the rate is higher than the durations say. Short steps let the
      // stream's own times catch up, so that the picture does not fall behind the sound.
      frame->pts = last->start + (++repeats > 2 ? GST_MSECOND : last->duration);
    } else {
      repeats = 0;
    }
    *last = {frame->pts, frame->duration};
  });
}

void repairColorimetry(GstPad* pad) {
  editCaps(pad, [](GstCaps* caps) {
    GstVideoInfo info;
    if (!gst_video_info_from_caps(&info, caps) || GST_VIDEO_INFO_IS_RGB(&info)) return;
    // Where the matrix is unknown, GstVideoInfo has forgotten the range too.
    GstVideoColorimetry stated = {};
    if (gst_video_colorimetry_from_string(&stated, colorimetryIn(caps).c_str()) &&
        stated.range != GST_VIDEO_COLOR_RANGE_UNKNOWN)
      info.colorimetry.range = stated.range;
    const GstVideoColorimetry colours = completeColorimetry(info);
    gst_caps_set_simple(caps, "colorimetry", G_TYPE_STRING,
                        takeString(gst_video_colorimetry_to_string(&colours)).c_str(), nullptr);
  });
}

void repairChannels(GstPad* pad) {
  editCaps(pad, [](GstCaps* caps) {
    const GstStructure* format = gst_caps_get_structure(caps, 0);
    int channels = 0;
    guint64 positions = 0;
    gst_structure_get(format, "channels", G_TYPE_INT, &channels, "channel-mask", GST_TYPE_BITMASK,
                      &positions, nullptr);
    if (channels > 2 && channels < 64 && positions == 0)
      gst_caps_set_simple(caps, "channel-mask", GST_TYPE_BITMASK, (guint64{1} << channels) - 1,
                          nullptr);
  });
}

bool isDeepPng(std::string_view start) {
  constexpr std::size_t kDepthAt = 24;
  constexpr std::size_t kColourTypeAt = 25;
  return start.starts_with("\x89PNG") && start.size() > kColourTypeAt && start[kDepthAt] == 16 &&
         start[kColourTypeAt] != 0;
}

void repairDecoding(GstElement* element) {
  const std::string_view type = G_OBJECT_TYPE_NAME(element);
  if (type.starts_with("avdemux_")) failReadsPastTheEnd(element);
  if (type == "avdec_gif") carryTimesAcross(element);
  if (type == "GstPngDec") refuseDeepPngs(element);
  if (type == "GstH264Parse" || type == "GstH265Parse") preferStreamColorimetry(element);
}

void dropTags(GstPad* pad) {
  onEvent(pad, GST_EVENT_TAG, [](GstEvent*& event) {
    GstTagList* tags = nullptr;
    gst_event_parse_tag(event, &tags);
    GstTagList* kept = gst_tag_list_new_empty();
    gst_tag_list_set_scope(kept, gst_tag_list_get_scope(tags));
    if (const GValue* language = gst_tag_list_get_value_index(tags, GST_TAG_LANGUAGE_CODE, 0))
      gst_tag_list_add_value(kept, GST_TAG_MERGE_REPLACE, GST_TAG_LANGUAGE_CODE, language);
    replaceEvent(event, gst_event_new_tag(kept));
  });
}
