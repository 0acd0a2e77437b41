// Any text as the element's `regions` and `roi-types`, and the boxes that come of it on any frame.
// Filtering in place must give the same bytes as filtering into another frame.
#include <fuzzer/FuzzedDataProvider.h>

#include <cstdlib>

#include "buffers/formats.hpp"
#include "properties/roi_types.hpp"
#include "properties/zones.hpp"
#include "video/frame_filter.hpp"

namespace xbin::test {
namespace {

GstVideoFormat anyFormat(FuzzedDataProvider& choose) {
  static GstCaps* const kCaps = gst::supportedCaps();
  const GValue* formats = gst_structure_get_value(gst_caps_get_structure(kCaps, 0), "format");
  const guint index = choose.ConsumeIntegralInRange(0U, gst_value_list_get_size(formats) - 1);
  return gst_video_format_from_string(g_value_get_string(gst_value_list_get_value(formats, index)));
}

video::Settings anySettings(FuzzedDataProvider& choose) {
  const auto real = [&](double highest) {
    return highest * choose.ConsumeIntegral<std::uint8_t>() / 255;
  };
  const auto upTo = [&]<class Enum>(Enum last) {
    return static_cast<Enum>(choose.ConsumeIntegralInRange(0, static_cast<int>(last)));
  };
  video::Settings settings = {upTo(video::Mode::Edge),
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
  if (choose.ConsumeBool()) settings.blur.angle = 0;
  if (choose.ConsumeBool()) settings.selection.minSigma = 0;
  return settings;
}

void fuzz(FuzzedDataProvider& choose) {
  GstVideoInfo info;
  const GstVideoFormat format = anyFormat(choose);
  const guint width = choose.ConsumeIntegralInRange(1, 70);
  gst_video_info_set_format(&info, format, width, choose.ConsumeIntegralInRange(1, 70));
  const bool interlaced = choose.ConsumeBool();
  const video::Settings settings = anySettings(choose);
  const int origins = choose.ConsumeIntegral<std::uint8_t>();
  const std::string text = choose.ConsumeRemainingBytesAsString();

  gst::RoiTypes(text).includes(text.c_str());
  const gst::Zones regions = gst::parseZones(text);
  if (!g_utf8_validate(regions.fault.c_str(), -1, nullptr)) std::abort();
  if (!regions.fault.empty()) return;
  std::vector<video::Box> boxes;
  for (const gst::Zone& zone : regions.list) {
    boxes.push_back(zone.in(info.width, info.height));
    boxes.back().origin = static_cast<video::Origin>((origins >> boxes.size() % 8) % 3);
  }

  std::vector<guint8> in(info.size);
  for (std::size_t i = 0; i < in.size(); ++i) in[i] = static_cast<guint8>(i * i / 7);
  std::vector<guint8> out = in;
  const auto frameOver = [&](std::vector<guint8>& bytes) {
    GstBuffer* buffer = gst_buffer_new_wrapped_full({}, bytes.data(), bytes.size(), 0, bytes.size(),
                                                    nullptr, nullptr);
    video::Frame frame =
        gst::MappedFrame(info, buffer, GST_MAP_READWRITE).window({0, 0, info.width, info.height});
    gst_buffer_unref(buffer);
    frame.interlaced = interlaced;
    return frame;
  };
  static video::FrameFilter filter;
  filter.process(frameOver(in), frameOver(out), settings, boxes);
  filter.process(frameOver(in), frameOver(in), settings, boxes);
  if (in != out) std::abort();
}

}  // namespace
}  // namespace xbin::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  gst_init(nullptr, nullptr);
  FuzzedDataProvider choose(data, size);
  xbin::test::fuzz(choose);
  return 0;
}
