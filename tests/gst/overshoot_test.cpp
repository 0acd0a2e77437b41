// These tests check the overshoot property of both elements.
#include <cmath>

#include "gst/expected.hpp"
#include "gst/mask_weights.hpp"

namespace xbin::test {
namespace {

class OvershootIn : public testing::TestWithParam<std::string> {};

INSTANTIATE_TEST_SUITE_P(All, OvershootIn, testing::ValuesIn(allFormats()),
                         [](const auto& format) { return format.param; });

TEST_P(OvershootIn, IsInEightBitLevels) {
  Random random(1);
  const Video video(GetParam(), 75, 30);
  const Components in = video.noise(random);
  const Components free = filtered(video, "mode=sharpen denoise=0.5", in);
  const Video mask("GRAY8", 1, 1);
  for (const int levels : {0, 10}) {
    Components expected;
    for (std::size_t c = 0; c < in.size(); ++c)
      expected.push_back(
          reference::limited(free[c], in[c], std::floor(levels * video.highest() / 255)));
    ASSERT_GT(largestDifference(expected, free), 0);
    const std::string properties = "mode=sharpen denoise=0.5 overshoot=" + std::to_string(levels);
    EXPECT_EQ(largestDifference(filtered(video, properties, in), expected), 0);
    BufferPtr white = mask.pack(mask.make([](int, int, int) { return 255; }));
    EXPECT_EQ(largestDifference(underMask(video, in, mask, std::move(white), properties), expected),
              0);
  }
}

TEST(Overshoot, DoesNotLimitABlur) {
  Random random(1);
  const Video video("RGBA", 75, 30);
  const Components in = video.noise(random);
  EXPECT_EQ(largestDifference(filtered(video, "alpha-mode=keep overshoot=0", in),
                              filtered(video, "alpha-mode=keep", in)),
            0);
}

}  // namespace
}  // namespace xbin::test
