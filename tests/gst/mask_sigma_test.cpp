// These tests compare mask-effect=sigma with the plain reference.
#include <algorithm>

#include "gst/expected.hpp"
#include "gst/mask_weights.hpp"

namespace xbin::test {
namespace {

constexpr int kWidth = 83;
constexpr int kHeight = 38;

/// The mask is black on the left, and then rises to white.
struct SigmaRamp {
  Video mask{"GRAY8", kWidth, kHeight};
  Components levels = mask.make([](int x, int, int) { return std::clamp(5 * (x - 20), 0, 255); });

  Components filter(const Video& video, const Components& in, const std::string& properties) const {
    return underMask(video, in, mask, mask.pack(levels), "mask-effect=sigma " + properties);
  }

  Components expected(const Video& video, const Components& in, double sigma, double sigmaY) const {
    Components out;
    for (int c = 0; c < static_cast<int>(in.size()); ++c) {
      Samples sigmas = averaged(video, c, levels[0]);
      for (double& value : sigmas.values) value *= sigma / 255 / video.across(c);
      const double aspect = sigmaY / sigma * video.across(c) / video.down(c);
      out.push_back(Samples::from(in[c].width, in[c].height, 1, [&](int x, int y, int) {
        return reference::variableAt(in[c], sigmas, Border::Normalize, x, y, 0, aspect);
      }));
    }
    return out;
  }
};

class MaskAsSigma : public testing::TestWithParam<std::string> {};

INSTANTIATE_TEST_SUITE_P(All, MaskAsSigma, testing::ValuesIn(allFormats()),
                         [](const auto& format) { return format.param; });

TEST_P(MaskAsSigma, FollowsTheDefinitionAndLeavesBlackAlone) {
  Random random(1);
  const SigmaRamp ramp;
  const Video video(GetParam(), kWidth, kHeight);
  const Components in = video.noise(random);
  const Components out = ramp.filter(video, in, "sigma=7");
  EXPECT_LE(largestDifference(out, ramp.expected(video, in, 7, 7)), 6 * video.highest() / 255);
  for (int c = 0; c < static_cast<int>(in.size()); ++c) {
    const auto left = [&](const Samples& of) {
      return of.crop(0, 0, 20 / video.across(c), of.height);
    };
    EXPECT_EQ(largestDifference(left(out[c]), left(in[c])), 0);
  }
}

TEST(SigmaEffect, ScalesBothAxes) {
  Random random(1);
  const SigmaRamp ramp;
  const Video video("I420", kWidth, kHeight);
  const Components in = video.noise(random);
  EXPECT_LE(largestDifference(ramp.filter(video, in, "sigma=2 sigma-y=6"),
                              ramp.expected(video, in, 2, 6)),
            6);
}

TEST(SigmaEffect, UnderWhiteIsThePlainBlurWithAnyOtherSettings) {
  Random random(1);
  SigmaRamp white;
  white.levels = white.mask.make([](int, int, int) { return 255; });
  for (const char* format : {"RGBA", "A420", "YUY2"}) {
    for (const char* extra : {"", ",interlace-mode=interleaved"}) {
      const Video video(format, kWidth, kHeight, extra);
      const Components in = video.make([&](int, int, int) { return random.between(0, 255); });
      for (const std::string properties :
           {"sigma=5", "sigma=5 alpha-mode=keep", "sigma=3 edge-mask=protect border=wrap",
            "sigma=9 sigma-y=3 angle=30", "sigma=6 method=recursive", "sigma=0"}) {
        EXPECT_EQ(
            largestDifference(white.filter(video, in, properties), filtered(video, properties, in)),
            0)
            << format << extra << properties;
      }
    }
  }
}

TEST(SigmaEffect, WeighsColoursByAlpha) {
  const SigmaRamp ramp;
  const Video video("RGBA", kWidth, kHeight);
  const Components in = video.make([](int, int y, int c) {
    return c == 3 ? y % 2 * 255 : y % 2 == 1 ? 40 : 250;
  });
  const Samples red = ramp.filter(video, in, "sigma=7")[0].crop(30, 0, kWidth - 30, kHeight);
  EXPECT_EQ(red.lowest(), 40);
  EXPECT_EQ(red.highest(), 40);
}

TEST(SigmaEffect, LeavesTheOtherModesAsTheyAre) {
  Random random(1);
  const SigmaRamp ramp;
  const Video video("NV12", kWidth, kHeight);
  const Components in = video.noise(random);
  for (const std::string mode : {"mode=sharpen", "mode=edge", "mode=fill"})
    EXPECT_EQ(largestDifference(ramp.filter(video, in, mode),
                                ramp.filter(video, in, mode + " mask-effect=blend")),
              0)
        << mode;
}

}  // namespace
}  // namespace xbin::test
