// This fuzzer gives any text to the element's `regions` and `roi-types`, and applies the resulting
// boxes to any frame. Filtering in place must give the same bytes as filtering into another frame.
#include "any_video.hpp"
#include "properties/roi_types.hpp"
#include "properties/zones.hpp"
#include "require.hpp"
#include "video/frame_filter.hpp"

namespace xbin::test {
namespace {

void fuzz(FuzzedDataProvider& choose) {
  AnyFrame in(choose, 70);
  const video::Settings settings = anySettings(choose);
  const int tracks = choose.ConsumeIntegral<std::uint8_t>();
  const std::string text = choose.ConsumeRemainingBytesAsString();

  properties::RoiTypes(text).includes(text.c_str());
  const properties::Zones regions = properties::parseZones(text);
  require(g_utf8_validate(regions.fault.c_str(), -1, nullptr), "a message is valid text");
  if (!regions.fault.empty()) return;
  std::vector<video::Box> boxes;
  for (const properties::Zone& zone : regions.list) {
    boxes.push_back(zone.in(in.info.width, in.info.height));
    boxes.back().track = (tracks >> boxes.size() % 8) % 3 - 1;
  }

  AnyFrame out = in;
  static video::FrameFilter filter;
  filter.process(in.view(), out.view(), settings, boxes);
  filter.process(in.view(), in.view(), settings, boxes);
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
