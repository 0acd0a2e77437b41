// This header makes frames and settings of any kind, for the fuzzers of the video path.
#pragma once

#include <fuzzer/FuzzedDataProvider.h>

#include <vector>

#include "common/formats.hpp"
#include "video/settings.hpp"

namespace xbin::test {

inline GstVideoFormat anyFormat(FuzzedDataProvider& choose) {
  static GstCaps* const kCaps = gst::supportedCaps(gst::Rate::Required);
  const GValue* formats = gst_structure_get_value(gst_caps_get_structure(kCaps, 0), "format");
  const guint index = choose.ConsumeIntegralInRange(0U, gst_value_list_get_size(formats) - 1);
  return gst_video_format_from_string(g_value_get_string(gst_value_list_get_value(formats, index)));
}

inline video::Settings anySettings(FuzzedDataProvider& choose) {
  const auto real = [&](double highest) {
    return highest * choose.ConsumeIntegral<std::uint8_t>() / 255;
  };
  const auto upTo = [&]<class Enum>(Enum last) {
    return static_cast<Enum>(choose.ConsumeIntegralInRange(0, static_cast<int>(last)));
  };
  video::Settings settings = {upTo(video::Mode::Pixelate),
                              {real(12), real(12), real(180), upTo(Method::Recursive), 1 + upTo(7),
                               upTo(Border::Normalize)},
                              {real(20), real(255), real(1)},
                              real(4),
                              upTo(EdgeMode::Luma),
                              upTo(video::EdgeMask::Only),
                              upTo(video::AlphaMode::Keep),
                              {true, upTo(video::Shape::Ellipse), real(2), real(1) * real(40),
                               real(1), choose.ConsumeBool()}};
  if (real(1) > 0.9) settings.blur.sigmaX = real(kMaxSigma);
  if (real(1) > 0.9) settings.blur.sigmaY = real(kMaxSigma);
  if (real(1) > 0.8) settings.blur.sigmaX = settings.blur.sigmaY = -1;
  if (choose.ConsumeBool()) settings.blur.angle = 0;
  if (choose.ConsumeBool()) settings.selection.minSigma = 0;
  return settings;
}

/// This patterned frame has exactly the memory that it needs, so that ASan sees any access outside
/// it.
struct AnyFrame {
  GstVideoInfo info = {};
  bool interlaced;
  std::vector<guint8> bytes;

  AnyFrame(FuzzedDataProvider& choose, int longest) {
    const GstVideoFormat format = anyFormat(choose);
    const guint width = choose.ConsumeIntegralInRange(1, longest);
    gst_video_info_set_format(&info, format, width, choose.ConsumeIntegralInRange(1, longest));
    interlaced = choose.ConsumeBool();
    bytes.resize(info.size);
    for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = static_cast<guint8>(i * i / 7);
  }

  video::Frame view() {
    GstBuffer* buffer = gst_buffer_new_wrapped_full({}, bytes.data(), bytes.size(), 0, bytes.size(),
                                                    nullptr, nullptr);
    video::Frame frame =
        gst::MappedFrame(info, buffer, GST_MAP_READWRITE).subframe({0, 0, info.width, info.height});
    gst_buffer_unref(buffer);
    frame.interlaced = interlaced;
    return frame;
  }
};

}  // namespace xbin::test
