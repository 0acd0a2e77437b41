// This fuzzer stretches a mask of any format, size and content over any frame, with or without
// boxes. Pixels under black must stay untouched, and filtering in place must give the same bytes as
// filtering into another frame.
#include <algorithm>
#include <stdexcept>

#include "any_video.hpp"
#include "require.hpp"
#include "video/frame_filter.hpp"
#include "video/mask_interpreter.hpp"
#include "video/smoothed_mask.hpp"
#include "video/stretched_mask.hpp"

namespace xbin::test {
namespace {

std::vector<video::Box> anyBoxes(FuzzedDataProvider& choose) {
  const auto number = [&] { return choose.ConsumeIntegralInRange(-20, 100) * 1.0; };
  std::vector<video::Box> boxes(choose.ConsumeBool() ? choose.ConsumeIntegralInRange(1, 4) : 0);
  for (video::Box& box : boxes) {
    box = {number(), number(), number(), number(), choose.ConsumeIntegralInRange(-1, 1)};
    box.interpretation = static_cast<video::BoxInterpretation>(choose.ConsumeIntegralInRange(0, 2));
  }
  return boxes;
}

/// Paints runs of black and of white, because the short cuts look for those.
void paintRuns(FuzzedDataProvider& choose, std::vector<guint8>& bytes) {
  while (choose.remaining_bytes() > 0) {
    const auto first = choose.ConsumeIntegralInRange<std::size_t>(0, bytes.size());
    const auto count = choose.ConsumeIntegralInRange<std::size_t>(0, bytes.size() - first);
    std::fill_n(bytes.begin() + first, count, choose.PickValueInArray<guint8>({0, 255, 1, 128}));
  }
}

/// Checks that pixels under black are unchanged in the first plane, which is never subsampled.
bool keepsWhatIsBlack(const video::Frame& in, const video::Frame& out, const Plane& mask) {
  // At the other depths, the pattern has samples beyond their range, and those are clipped.
  if (in.bits != 8 && in.bits != 16) return true;
  const video::FramePlane& plane = in.planes[0];
  const int size = plane.channels * in.bits / 8;
  for (int y = 0; y < in.height; ++y) {
    for (int x = 0; x < in.width; ++x) {
      const std::ptrdiff_t at = y * plane.stride + x * size * plane.sampleStride;
      if (*mask.at(x, y) == 0 &&
          !std::equal(plane.data + at, plane.data + at + size, out.planes[0].data + at))
        return false;
    }
  }
  return true;
}

void fuzz(FuzzedDataProvider& choose) {
  const auto longest = [&] { return choose.PickValueInArray({70, 70, 4, 300}); };
  AnyFrame in(choose, longest());
  AnyFrame mask(choose, longest());
  mask.interlaced = false;
  if (choose.ConsumeBool()) mask.info.colorimetry.range = GST_VIDEO_COLOR_RANGE_16_235;
  const auto source = choose.PickValueInArray({video::MaskSource::Luma, video::MaskSource::Alpha,
                                               video::MaskSource::BrightestChannel,
                                               video::MaskSource::DarkestChannel});
  const video::Settings settings = anySettings(choose);
  const std::vector<video::Box> boxes = anyBoxes(choose);
  const auto level = [&](double usual) {
    return choose.ConsumeBool() ? choose.ConsumeProbability<double>() : usual;
  };
  const video::MaskInterpretation interpretation = {source, level(0), level(1),
                                                    settings.selection.invert};
  paintRuns(choose, mask.bytes);

  for (const video::MaskInterpretation& found :
       video::MaskInterpreter().interpretationsOf(mask.view(), {.invert = interpretation.invert}))
    require(found.black < found.white, "the levels that are found rise");

  static video::StretchedMask stretched;
  const bool readable = source != video::MaskSource::Alpha || GST_VIDEO_INFO_HAS_ALPHA(&mask.info);
  try {
    stretched.make(mask.view(), interpretation, in.info.width, in.info.height);
  } catch (const std::invalid_argument&) {
    return require(!readable, "only a missing alpha is rejected");
  }
  require(readable, "a missing alpha is rejected");

  static video::SmoothedMask smoothed;
  smoothed.add(mask.view(), interpretation, in.view(), 0.25, true);

  AnyFrame out = in;
  static video::FrameFilter filter;
  filter.process(in.view(), out.view(), settings, boxes, &stretched.weights());
  require(!boxes.empty() || keepsWhatIsBlack(in.view(), out.view(), stretched.weights().plane),
          "black is untouched");
  filter.process(in.view(), in.view(), settings, boxes, &stretched.weights());
  require(in.bytes == out.bytes, "in place gives the same");
}

}  // namespace
}  // namespace xbin::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  gst_init(nullptr, nullptr);
  FuzzedDataProvider choose(data, size);
  xbin::test::fuzz(choose);
  return 0;
}
