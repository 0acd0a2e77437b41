// What is selected for a blur is hidden whatever its alpha, in every format that has one.
#include "gst/expected.hpp"

namespace xbin::test {
namespace {

/// Returns noise under an alpha that is opaque left of a column, and zero from there on.
Components erasedFrom(int column, const Video& video, unsigned seed) {
  Random kept(1);
  Random erased(seed);
  return video.make([&](int x, int, int c) {
    const bool isKept = x * video.across(c) < column;
    if (c == 3) return isKept ? video.highest() : 0;
    return (isKept ? kept : erased).real(0, video.highest());
  });
}

TEST(ErasedColours, LeaveNoTraceInABlur) {
  for (const std::string& format : allFormats()) {
    const Video video(format, 96, 32);
    if (!video.hasAlpha()) continue;
    const Components out = filtered(video, "sigma=3", erasedFrom(16, video, 2));
    EXPECT_EQ(largestDifference(out, filtered(video, "sigma=3", erasedFrom(16, video, 3))), 0)
        << format;
    for (int c = 0; c < 3; ++c) EXPECT_EQ(out[c].at(out[c].width - 1, 0), video.black(c)) << format;
  }
}

TEST(ErasedColours, AreNotSharpInABoxOrAWhollyTransparentFrame) {
  for (const std::string& format : allFormats()) {
    const Video video(format, 96, 32);
    if (!video.hasAlpha()) continue;
    for (const auto& [column, properties] : {std::pair{0, "sigma=6"},
                                             {16, "sigma=6 regions=60,0,36,32"},
                                             {16, "sigma=6 regions=4,0,92,32"}}) {
      const Components out = filtered(video, properties, erasedFrom(column, video, 2));
      for (int c = 0; c < 3; ++c) {
        const Samples part = out[c].crop(68 / video.across(c), 4, 20 / video.across(c), 8);
        EXPECT_LT(part.highest() - part.lowest(), video.highest() / 5) << format << properties;
      }
    }
  }
}

}  // namespace
}  // namespace xbin::test
