// These tests use masks as networks and painters make them: unsure, faint, or between borders.
#include "gst/mask_weights.hpp"

namespace xbin::test {
namespace {

TEST(MaskWeightRows, RiseFromBlackToWhiteBeforeTheyAreInverted) {
  for (const std::string format : {"GRAY8", "RGB", "P010_10LE"}) {
    const Video mask(format, 256, 2);
    const Components ramp = mask.make([&](int x, int, int c) {
      return mask.black(c) + x / 255.0 * mask.range(c) * !mask.isChroma(c);
    });
    for (const auto& [black, white] :
         {std::pair{0.15, 0.85}, {0.0, 0.004}, {0.5, 0.5}, {0.7, 0.1}}) {
      for (const bool invert : {false, true}) {
        const Samples expected =
            Samples::from(256, 2, 1, [&, b = black, w = white](int x, int, int) {
              const double value = (ramp[0].at(x, 0) - mask.black(0)) / mask.range(0);
              const double weight = w > b ? std::clamp((value - b) / (w - b), 0.0, 1.0) : value > b;
              return 255 * (invert ? 1 - weight : weight);
            });
        const std::string properties = "mask-black=" + std::to_string(black) +
                                       " mask-white=" + std::to_string(white) +
                                       " region-invert=" + std::to_string(invert);
        EXPECT_LE(largestDifference(weightsOf(mask, mask.pack(ramp), 256, 2, properties), expected),
                  0.55)
            << format << " " << properties;
      }
    }
  }
}

TEST(MaskWeightRows, LeaveNoTextUnderAnUnsureMask) {
  const Video video("GRAY8", 160, 120);
  const Components text = video.make([](int x, int y, int) { return (x / 2 + y / 2) % 2 * 255; });
  const Video mask("GRAY8", 40, 30);
  Random random(1);
  const Components unsure = mask.make([&](int, int, int) { return random.real(0.02, 0.1) * 255; });
  const auto contrast = [&](const std::string& properties) {
    const Samples out = underMask(video, text, mask, mask.pack(unsure),
                                  "sigma=30 region-invert=true " + properties)[0];
    return out.highest() - out.lowest();
  };
  EXPECT_GT(contrast(""), 20);
  EXPECT_LE(contrast("mask-black=0.15"), 1);
}

/// Returns the warnings after one frame of 64x48.
std::vector<std::string> warningsUnder(const Video& mask, const Components& weights,
                                       const std::string& properties = "") {
  const Video video("GRAY8", 64, 48);
  const MaskElement element(video, mask, properties);
  element.pushMask(at(mask.pack(weights), 0));
  element.pushFrame(at(video.pack(video.make([](int, int, int) { return 0; })), 0));
  element.finish();
  return element.warnings();
}

TEST(MaskWeightRows, AMaskThatCountsAsAGreyNamesItsCure) {
  const Video mask("GRAY8", 16, 12);
  const auto painted = [&](int paint, int paper) {
    return mask.make([=](int x, int y, int) { return x > 4 && y > 4 ? paint : paper; });
  };
  for (const auto& [paint, properties, cure] : {std::tuple{102, "", "mask-white=0.4"},
                                                {102, "region-invert=true ", "mask-white=0.4"},
                                                {1, "region-invert=true ", "mask-white=0.003"}}) {
    EXPECT_TRUE(isOneWith(warningsUnder(mask, painted(paint, 0), properties), cure));
    EXPECT_EQ(warningsUnder(mask, painted(paint, 0), std::string(properties) + cure).size(), 0U)
        << cure;
  }
  // These masks show nothing to hide, an even mixture, the white of video, and flags.
  for (const Components& weights :
       {painted(0, 0), painted(60, 60), painted(235, 16), painted(1, 0)})
    EXPECT_EQ(warningsUnder(mask, weights).size(), 0U);
}

TEST(MaskShapes, ALetterboxLosesItsBorders) {
  Random random(1);
  for (const std::string format : {"GRAY8", "I420", "YUY2"}) {
    const Video mask(format, 32, 32);
    const Components noise = mask.noise(random);
    const Samples luma = Samples::from(32, 32, 1, [&](int x, int y, int) {
      return std::clamp((noise[0].at(x, y) - mask.black(0)) / mask.range(0), 0.0, 1.0);
    });
    EXPECT_LE(largestDifference(
                  weightsOf(mask, mask.pack(noise), 160, 90, "mask-source=luma mask-fit=letterbox"),
                  inLevels(stretched(luma.crop(0, 7, 32, 18), 160, 90))),
              0.55);
    EXPECT_LE(largestDifference(
                  weightsOf(mask, mask.pack(noise), 90, 160, "mask-source=luma mask-fit=letterbox"),
                  inLevels(stretched(luma.crop(7, 0, 18, 32), 90, 160))),
              0.55);
  }
}

}  // namespace
}  // namespace xbin::test
