// This file packs and unpacks the tests' frames, and drives the element in its harness.
#include "gst/element.hpp"

#include <cmath>
#include <cstring>
#include <limits>

namespace xbin::test {

double largestDifference(const Components& a, const Components& b) {
  double largest = a.size() == b.size() ? 0 : std::numeric_limits<double>::infinity();
  for (std::size_t c = 0; c < std::min(a.size(), b.size()); ++c) {
    largest = std::max(largest, largestDifference(a[c], b[c]));
  }
  return largest;
}

std::string takeText(GstMessage* message) {
  if (message == nullptr) return "";
  GError* failure = nullptr;
  if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_ERROR)
    gst_message_parse_error(message, &failure, nullptr);
  if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_WARNING)
    gst_message_parse_warning(message, &failure, nullptr);
  std::string text = failure == nullptr ? "" : failure->message;
  g_clear_error(&failure);
  gst_message_unref(message);
  return text;
}

testing::AssertionResult isOneWith(const std::vector<std::string>& texts,
                                   const std::string& words) {
  if (texts.size() == 1 && texts[0].find(words) != std::string::npos)
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << testing::PrintToString(texts);
}

guint64 statOf(GstElement* element, const char* name) {
  GstStructure* stats = nullptr;
  g_object_get(element, "stats", &stats, nullptr);
  guint64 count = 0;
  EXPECT_TRUE(gst_structure_get_uint64(stats, name, &count)) << name;
  gst_structure_free(stats);
  return count;
}

const std::vector<std::string>& allFormats() {
  static const std::vector<std::string> kFormats = {
      "I420",      "YV12",      "Y42B",      "Y444",      "NV12",      "NV21",      "NV16",
      "NV24",      "YUY2",      "UYVY",      "YVYU",      "AYUV",      "A420",      "GRAY8",
      "GRAY16_LE", "RGB",       "BGR",       "RGBx",      "BGRx",      "xRGB",      "xBGR",
      "RGBA",      "BGRA",      "ARGB",      "ABGR",      "GBR",       "P010_10LE", "I420_10LE",
      "I422_10LE", "Y444_10LE", "I420_12LE", "ARGB64",    "NV61",      "VUYA",      "GBRA",
      "RGBP",      "BGRP",      "GBR_10LE",  "GBR_12LE",  "I422_12LE", "Y444_12LE", "Y444_16LE",
      "P012_LE",   "P016_LE",   "A420_10LE", "A422_10LE", "A444_10LE", "AYUV64",    "RGBA64_LE",
      "BGRA64_LE"};
  return kFormats;
}

Video::Video(const std::string& format, int width, int height, const std::string& extra)
    : caps_("video/x-raw,framerate=25/1,format=" + format + ",width=" + std::to_string(width) +
            ",height=" + std::to_string(height) + extra),
      info_() {
  gst_init(nullptr, nullptr);
  GstCaps* caps = gst_caps_from_string(caps_.c_str());
  EXPECT_TRUE(gst_video_info_from_caps(&info_, caps)) << caps_;
  gst_caps_unref(caps);
}

double Video::black(int c) const {
  if (isChroma(c)) return (highest() + 1) / 2;
  return c < 3 && info_.colorimetry.range == GST_VIDEO_COLOR_RANGE_16_235 ? (highest() + 1) / 16
                                                                          : 0;
}

double Video::range(int c) const {
  if (c == 3 || info_.colorimetry.range != GST_VIDEO_COLOR_RANGE_16_235) return highest();
  return (isChroma(c) ? 224 : 219) * (highest() + 1) / 256;
}

int Video::rowsOf(int c) const {
  GstVideoInfo progressive;
  gst_video_info_set_format(&progressive, GST_VIDEO_INFO_FORMAT(&info_), info_.width, info_.height);
  const bool spare = info_.size > progressive.size && down(c) == 2 && info_.height % 4 == 2;
  return GST_VIDEO_INFO_COMP_HEIGHT(&info_, c) + (spare ? 1 : 0);
}

Components Video::make(const std::function<double(int x, int y, int c)>& valueAt) const {
  Components components;
  for (int c = 0; c < static_cast<int>(GST_VIDEO_INFO_N_COMPONENTS(&info_)); ++c) {
    components.push_back(
        Samples::from(GST_VIDEO_INFO_COMP_WIDTH(&info_, c), rowsOf(c), 1,
                      [&](int x, int y, int) { return std::round(valueAt(x, y, c)); }));
  }
  return components;
}

Components Video::noise(Random& random) const {
  return make([&](int, int, int c) { return c == 3 ? highest() : random.real(0, highest()); });
}

template <class Visit>
void Video::forEachSample(GstBuffer* buffer, GstMapFlags access, const Visit& visit) const {
  GstVideoFrame frame;
  ASSERT_TRUE(gst_video_frame_map(&frame, &info_, buffer, access));
  for (int c = 0; c < static_cast<int>(GST_VIDEO_INFO_N_COMPONENTS(&info_)); ++c) {
    guint8* first = GST_VIDEO_FRAME_COMP_DATA(&frame, c);
    // Some releases of GStreamer put P010's V at byte 1.
    if (GST_VIDEO_INFO_N_PLANES(&info_) == 2 && highest() > 255 && c == 2) {
      first = GST_VIDEO_FRAME_COMP_DATA(&frame, 1) + 2;
    }
    for (int y = 0; y < rowsOf(c); ++y) {
      guint8* sample = first + std::ptrdiff_t{y} * GST_VIDEO_FRAME_COMP_STRIDE(&frame, c);
      for (int x = 0; x < GST_VIDEO_INFO_COMP_WIDTH(&info_, c); ++x) {
        visit(c, x, y, sample);
        sample += GST_VIDEO_FRAME_COMP_PSTRIDE(&frame, c);
      }
    }
  }
  gst_video_frame_unmap(&frame);
}

void Video::fill(GstBuffer* buffer, const Components& components) const {
  gst_buffer_memset(buffer, 0, 0x5A, gst_buffer_get_size(buffer));
  forEachSample(buffer, GST_MAP_WRITE, [&](int c, int x, int y, guint8* sample) {
    const auto word =
        static_cast<guint16>(static_cast<int>(components[c].at(x, y)) << info_.finfo->shift[c]);
    std::memcpy(sample, &word, highest() > 255 ? 2 : 1);
  });
}

BufferPtr Video::pack(const Components& components) const {
  BufferPtr buffer(gst_buffer_new_and_alloc(info_.size));
  fill(buffer.get(), components);
  return buffer;
}

BufferPtr Video::packPadded(const Components& components, int padding) const {
  GstVideoInfo padded = info_;
  gsize size = padding;
  for (guint plane = 0; plane < GST_VIDEO_INFO_N_PLANES(&info_); ++plane) {
    padded.stride[plane] += padding;
    padded.offset[plane] = size;
    size += static_cast<gsize>(padded.stride[plane]) * (components[plane].height + padding);
  }
  BufferPtr buffer(gst_buffer_new_and_alloc(size));
  gst_buffer_add_video_meta_full(buffer.get(), GST_VIDEO_FRAME_FLAG_NONE,
                                 GST_VIDEO_INFO_FORMAT(&info_), info_.width, info_.height,
                                 GST_VIDEO_INFO_N_PLANES(&info_), padded.offset, padded.stride);
  fill(buffer.get(), components);
  return buffer;
}

Components Video::unpack(GstBuffer* buffer) const {
  if (buffer == nullptr) return {};
  Components components = make([](int, int, int) { return 0; });
  forEachSample(buffer, GST_MAP_READ, [&](int c, int x, int y, const guint8* sample) {
    guint16 word = 0;
    std::memcpy(&word, sample, highest() > 255 ? 2 : 1);
    // Stray low bits show as a fraction.
    components[c].at(x, y) = std::ldexp(word, -static_cast<int>(info_.finfo->shift[c]));
  });
  return components;
}

Components Video::convert(GstBuffer* buffer) const {
  Video wide(GST_VIDEO_INFO_IS_RGB(&info_) ? "ARGB64" : "AYUV64", info_.width, info_.height);
  wide.info_.colorimetry = info_.colorimetry;
  const BufferPtr result(gst_buffer_new_and_alloc(wide.info_.size));
  GstVideoConverter* converter = gst_video_converter_new(
      &info_, &wide.info_,
      gst_structure_new("options", GST_VIDEO_CONVERTER_OPT_CHROMA_MODE, GST_TYPE_VIDEO_CHROMA_MODE,
                        GST_VIDEO_CHROMA_MODE_NONE, GST_VIDEO_CONVERTER_OPT_MATRIX_MODE,
                        GST_TYPE_VIDEO_MATRIX_MODE, GST_VIDEO_MATRIX_MODE_NONE, nullptr));
  GstVideoFrame from;
  GstVideoFrame to;
  EXPECT_TRUE(gst_video_frame_map(&from, &info_, buffer, GST_MAP_READ));
  EXPECT_TRUE(gst_video_frame_map(&to, &wide.info_, result.get(), GST_MAP_WRITE));
  gst_video_converter_frame(converter, &from, &to);
  gst_video_frame_unmap(&from);
  gst_video_frame_unmap(&to);
  gst_video_converter_free(converter);
  const Components full = wide.unpack(result.get());
  return make([&](int x, int y, int c) {
    return static_cast<int>(full[c].at(x * across(c), y * down(c))) >> (16 - info_.finfo->depth[c]);
  });
}

Element::Element(const Video& video, const std::string& properties, const std::string& factory)
    : video_(video), bus_(gst_bus_new()) {
  GError* failure = nullptr;
  GstElement* element = gst_parse_launch((factory + " " + properties).c_str(), &failure);
  if (failure != nullptr) g_error("%s", failure->message);
  gst_object_ref_sink(element);
  gst_element_set_bus(element, bus_);
  harness_ = gst_harness_new_with_element(element, "sink", "src");
  gst_object_unref(element);
  setVideo(video);
}

Element::~Element() {
  gst_bus_set_flushing(bus_, TRUE);
  gst_harness_teardown(harness_);
  gst_object_unref(bus_);
}

void Element::set(const char* name, const std::string& value) const {
  gst_util_set_object_arg(G_OBJECT(element()), name, value.c_str());
}

void Element::setVideo(const Video& video) {
  video_ = video;
  gst_harness_set_src_caps_str(harness_, video.caps().c_str());
}

BufferPtr Element::push(BufferPtr buffer) {
  gst_harness_push(harness_, buffer.release());
  return BufferPtr(gst_harness_try_pull(harness_));
}

Components Element::filter(const Components& components) {
  return video_.unpack(push(video_.pack(components)).get());
}

std::string Element::error() const {
  return takeText(gst_bus_pop_filtered(bus_, GST_MESSAGE_ERROR));
}

std::vector<std::string> Element::warnings() const {
  std::vector<std::string> texts;
  while (GstMessage* message = gst_bus_pop_filtered(bus_, GST_MESSAGE_WARNING))
    texts.push_back(takeText(message));
  return texts;
}

}  // namespace xbin::test
