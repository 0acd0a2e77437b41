// The table of video formats, and the checks that a buffer's memory really holds its frame.
#include "common/formats.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <string_view>

namespace xbin::gst {
namespace {

static_assert(std::endian::native == std::endian::little, "the _LE formats are read as native");

/// One plane of a format. `components` has a letter for each (x is padding), in memory order.
struct PlaneRow {
  std::string_view components = {};
  int subsampleX = 1;
  int subsampleY = 1;
  int firstByte = 0;
};

struct FormatRow {
  GstVideoFormat format;
  std::array<PlaneRow, 4> planes;
  int bits = 8;
  int shift = 0;        ///< The value lies this many bits above the lowest bit of its sample.
  bool packed = false;  ///< The two planes alternate byte by byte within GStreamer's single plane.
};

// GStreamer's own format table has a wrong offset for P010's V, so this one is written out.
constexpr std::array kFormats = std::to_array<FormatRow>({
    {GST_VIDEO_FORMAT_I420, {{{"Y"}, {"U", 2, 2}, {"V", 2, 2}}}},
    {GST_VIDEO_FORMAT_YV12, {{{"Y"}, {"V", 2, 2}, {"U", 2, 2}}}},
    {GST_VIDEO_FORMAT_Y42B, {{{"Y"}, {"U", 2}, {"V", 2}}}},
    {GST_VIDEO_FORMAT_Y444, {{{"Y"}, {"U"}, {"V"}}}},
    {GST_VIDEO_FORMAT_NV12, {{{"Y"}, {"UV", 2, 2}}}},
    {GST_VIDEO_FORMAT_NV21, {{{"Y"}, {"VU", 2, 2}}}},
    {GST_VIDEO_FORMAT_NV16, {{{"Y"}, {"UV", 2}}}},
    {GST_VIDEO_FORMAT_NV61, {{{"Y"}, {"VU", 2}}}},
    {GST_VIDEO_FORMAT_NV24, {{{"Y"}, {"UV"}}}},
    {GST_VIDEO_FORMAT_YUY2, {{{"Y"}, {"UV", 2, 1, 1}}}, 8, 0, true},
    {GST_VIDEO_FORMAT_UYVY, {{{"Y", 1, 1, 1}, {"UV", 2}}}, 8, 0, true},
    {GST_VIDEO_FORMAT_YVYU, {{{"Y"}, {"VU", 2, 1, 1}}}, 8, 0, true},
    {GST_VIDEO_FORMAT_AYUV, {{{"AYUV"}}}},
    {GST_VIDEO_FORMAT_VUYA, {{{"VUYA"}}}},
    {GST_VIDEO_FORMAT_A420, {{{"Y"}, {"U", 2, 2}, {"V", 2, 2}, {"A"}}}},
    {GST_VIDEO_FORMAT_RGB, {{{"RGB"}}}},
    {GST_VIDEO_FORMAT_BGR, {{{"BGR"}}}},
    {GST_VIDEO_FORMAT_RGBx, {{{"RGBx"}}}},
    {GST_VIDEO_FORMAT_BGRx, {{{"BGRx"}}}},
    {GST_VIDEO_FORMAT_xRGB, {{{"xRGB"}}}},
    {GST_VIDEO_FORMAT_xBGR, {{{"xBGR"}}}},
    {GST_VIDEO_FORMAT_RGBA, {{{"RGBA"}}}},
    {GST_VIDEO_FORMAT_BGRA, {{{"BGRA"}}}},
    {GST_VIDEO_FORMAT_ARGB, {{{"ARGB"}}}},
    {GST_VIDEO_FORMAT_ABGR, {{{"ABGR"}}}},
    {GST_VIDEO_FORMAT_GBR, {{{"G"}, {"B"}, {"R"}}}},
    {GST_VIDEO_FORMAT_GBRA, {{{"G"}, {"B"}, {"R"}, {"A"}}}},
    {GST_VIDEO_FORMAT_RGBP, {{{"R"}, {"G"}, {"B"}}}},
    {GST_VIDEO_FORMAT_BGRP, {{{"B"}, {"G"}, {"R"}}}},
    {GST_VIDEO_FORMAT_P010_10LE, {{{"Y"}, {"UV", 2, 2}}}, 10, 6},
    {GST_VIDEO_FORMAT_P012_LE, {{{"Y"}, {"UV", 2, 2}}}, 12, 4},
    {GST_VIDEO_FORMAT_P016_LE, {{{"Y"}, {"UV", 2, 2}}}, 16},
    {GST_VIDEO_FORMAT_I420_10LE, {{{"Y"}, {"U", 2, 2}, {"V", 2, 2}}}, 10},
    {GST_VIDEO_FORMAT_I422_10LE, {{{"Y"}, {"U", 2}, {"V", 2}}}, 10},
    {GST_VIDEO_FORMAT_Y444_10LE, {{{"Y"}, {"U"}, {"V"}}}, 10},
    {GST_VIDEO_FORMAT_I420_12LE, {{{"Y"}, {"U", 2, 2}, {"V", 2, 2}}}, 12},
    {GST_VIDEO_FORMAT_I422_12LE, {{{"Y"}, {"U", 2}, {"V", 2}}}, 12},
    {GST_VIDEO_FORMAT_Y444_12LE, {{{"Y"}, {"U"}, {"V"}}}, 12},
    {GST_VIDEO_FORMAT_Y444_16LE, {{{"Y"}, {"U"}, {"V"}}}, 16},
    {GST_VIDEO_FORMAT_A420_10LE, {{{"Y"}, {"U", 2, 2}, {"V", 2, 2}, {"A"}}}, 10},
    {GST_VIDEO_FORMAT_A422_10LE, {{{"Y"}, {"U", 2}, {"V", 2}, {"A"}}}, 10},
    {GST_VIDEO_FORMAT_A444_10LE, {{{"Y"}, {"U"}, {"V"}, {"A"}}}, 10},
    {GST_VIDEO_FORMAT_AYUV64, {{{"AYUV"}}}, 16},
    {GST_VIDEO_FORMAT_GBR_10LE, {{{"G"}, {"B"}, {"R"}}}, 10},
    {GST_VIDEO_FORMAT_GBR_12LE, {{{"G"}, {"B"}, {"R"}}}, 12},
    {GST_VIDEO_FORMAT_ARGB64, {{{"ARGB"}}}, 16},
    {GST_VIDEO_FORMAT_RGBA64_LE, {{{"RGBA"}}}, 16},
    {GST_VIDEO_FORMAT_BGRA64_LE, {{{"BGRA"}}}, 16},
    {GST_VIDEO_FORMAT_GRAY8, {{{"Y"}}}},
    {GST_VIDEO_FORMAT_GRAY16_LE, {{{"Y"}}}, 16},
});

const FormatRow& rowOf(GstVideoFormat format) {
  const auto* row = std::find_if(kFormats.begin(), kFormats.end(),
                                 [&](const FormatRow& other) { return other.format == format; });
  if (row == kFormats.end()) throw std::runtime_error("the video format is not supported");
  return *row;
}

video::Component componentOf(char letter) {
  // The letters are in the order of video::Component.
  return static_cast<video::Component>(std::string_view("YUVRGBAx").find(letter));
}

}  // namespace

GstCaps* supportedCaps(Rate rate) {
  std::string names;
  for (const FormatRow& row : kFormats) {
    names += (names.empty() ? "" : ", ") + std::string(gst_video_format_to_string(row.format));
  }
  return gst_caps_from_string(("video/x-raw, format = (string) { " + names +
                               " }, width = " GST_VIDEO_SIZE_RANGE
                               ", height = " GST_VIDEO_SIZE_RANGE +
                               (rate == Rate::Required ? ", framerate = " GST_VIDEO_FPS_RANGE : ""))
                                  .c_str());
}

std::optional<GstVideoInfo> acceptedInfo(const GstCaps* caps) {
  GstVideoInfo info;
  // Both fields must be interleaved in one frame.
  if (!gst_video_info_from_caps(&info, caps) ||
      info.interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE ||
      info.interlace_mode == GST_VIDEO_INTERLACE_MODE_FIELDS)
    return {};
  return info;
}

std::optional<GstVideoRectangle> cropOf(GstBuffer* buffer, const GstVideoInfo& info) {
  const GstVideoMeta* whole = gst_buffer_get_video_meta(buffer);
  const GstVideoCropMeta* crop = gst_buffer_get_video_crop_meta(buffer);
  if (whole == nullptr || crop == nullptr ||
      (whole->width <= static_cast<guint>(info.width) &&
       whole->height <= static_cast<guint>(info.height)))
    return {};
  if (crop->width == 0 || crop->height == 0 || guint64{crop->x} + crop->width > whole->width ||
      guint64{crop->y} + crop->height > whole->height ||
      std::max(whole->width, whole->height) > G_MAXINT) {
    throw std::runtime_error("the buffer's crop meta is empty, or reaches outside its frame");
  }
  return GstVideoRectangle{static_cast<int>(crop->x), static_cast<int>(crop->y),
                           static_cast<int>(crop->width), static_cast<int>(crop->height)};
}

video::Frame describe(const GstVideoInfo& info) {
  const FormatRow& row = rowOf(GST_VIDEO_INFO_FORMAT(&info));
  video::Frame frame = {
      .width = info.width, .height = info.height, .bits = row.bits, .shift = row.shift};
  for (const PlaneRow& planeRow : row.planes) {
    if (planeRow.components.empty()) break;
    video::FramePlane& plane = frame.planes[frame.planeCount++];
    plane.channels = static_cast<int>(planeRow.components.size());
    std::transform(planeRow.components.begin(), planeRow.components.end(), plane.components.begin(),
                   componentOf);
    plane.sampleStride = row.packed ? 2 : 1;
    plane.subsampleX = planeRow.subsampleX;
    plane.subsampleY = planeRow.subsampleY;
  }
  const GstVideoColorRange range = info.colorimetry.range;
  frame.fullRange = range == GST_VIDEO_COLOR_RANGE_UNKNOWN ? !GST_VIDEO_INFO_IS_YUV(&info)
                                                           : range == GST_VIDEO_COLOR_RANGE_0_255;
  double kr = 0;
  double kb = 0;
  if (gst_video_color_matrix_get_Kr_Kb(info.colorimetry.matrix, &kr, &kb)) {
    frame.kr = kr;
    frame.kb = kb;
  }
  return frame;
}

MappedFrame::MappedFrame(const GstVideoInfo& info, GstBuffer* buffer, GstMapFlags access) {
  // gst_video_frame_map treats these cases as a programming error, and would not say which it is.
  const GstVideoMeta* meta = gst_buffer_get_video_meta(buffer);
  if (meta != nullptr && (meta->format != GST_VIDEO_INFO_FORMAT(&info) ||
                          meta->n_planes != GST_VIDEO_INFO_N_PLANES(&info) ||
                          meta->width < static_cast<guint>(info.width) ||
                          meta->height < static_cast<guint>(info.height))) {
    throw std::runtime_error(
        "the buffer's video meta has another format than the caps, or a smaller size");
  }
  // A second reference would make the buffer read-only.
  const auto flags = static_cast<GstMapFlags>(+access | GST_VIDEO_FRAME_MAP_FLAG_NO_REF);
  if (!gst_video_frame_map(&mapped_, &info, buffer, flags)) {
    throw std::runtime_error("a buffer of " + std::to_string(gst_buffer_get_size(buffer)) +
                             " bytes could not be mapped as a frame, which takes " +
                             std::to_string(info.size));
  }
}

video::Frame MappedFrame::subframe(const GstVideoRectangle& part) const {
  const FormatRow& row = rowOf(GST_VIDEO_FRAME_FORMAT(&mapped_));
  video::Frame frame = describe(mapped_.info);
  frame.width = part.w;
  frame.height = part.h;
  for (int i = 0; i < frame.planeCount; ++i) {
    video::FramePlane& plane = frame.planes[i];
    const int index = row.packed ? 0 : i;
    const GstMapInfo& memory = mapped_.map[mapped_.meta != nullptr ? index : 0];
    plane.stride = GST_VIDEO_FRAME_PLANE_STRIDE(&mapped_, index);

    // Nothing else checks a video meta's strides and offsets against the buffer's size.
    const std::ptrdiff_t pixel =
        std::ptrdiff_t{frame.bits > 8 ? 2 : 1} * plane.channels * plane.sampleStride;
    const std::ptrdiff_t length =
        ((part.w - 1) / plane.subsampleX + 1) * pixel - (plane.sampleStride - 1);
    const std::ptrdiff_t top = static_cast<guint8*>(mapped_.data[index]) - memory.data +
                               row.planes[i].firstByte + part.y / plane.subsampleY * plane.stride +
                               part.x / plane.subsampleX * pixel;
    const std::ptrdiff_t bottom = top + (part.h - 1) / plane.subsampleY * plane.stride;
    if (std::abs(plane.stride) < length || std::min(top, bottom) < 0 ||
        std::max(top, bottom) + length > static_cast<std::ptrdiff_t>(memory.size)) {
      throw std::runtime_error("plane " + std::to_string(index) + ", with a stride of " +
                               std::to_string(plane.stride) + ", does not fit into the buffer");
    }
    plane.data = memory.data + top;

    // GStreamer's own interlaced layouts have a spare row, but a driver's need not.
    const std::ptrdiff_t spareEnd = bottom + plane.stride + length;
    plane.hasSpareRow =
        plane.stride > 0 && spareEnd <= static_cast<std::ptrdiff_t>(memory.size) &&
        std::none_of(
            mapped_.data, mapped_.data + GST_VIDEO_FRAME_N_PLANES(&mapped_),
            [&](void* other) { return other > plane.data && other < memory.data + spareEnd; });
  }
  return frame;
}

}  // namespace xbin::gst
