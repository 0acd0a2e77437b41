// These tests use masks that have two interpretations, because of their range, their colours or
// their borders.
#include <array>

#include "gst/mask_weights.hpp"

namespace xbin::test {
namespace {

using Color = std::array<double, 4>;

class MaskInterpretations : public testing::Test {
 protected:
  static constexpr int kWidth = 64;
  static constexpr int kHeight = 48;

  static bool inShape(int x, int y) { return x >= 16 && x < 40 && y >= 8 && y < 32; }

  /// Paints the shape in `paint` on `paper`. The colours are given in the mask's own components.
  static Components painted(const Video& mask, Color paint, Color paper) {
    return mask.make([&](int x, int y, int c) {
      return (inShape(x * mask.across(c), y * mask.down(c)) ? paint : paper)[c];
    });
  }

  /// Returns the weights in levels, as mode=fill leaves them in a white frame.
  static Samples hidden(const Video& mask, const Components& weights,
                        const std::string& properties = "") {
    return weightsOf(mask, mask.pack(weights), kWidth, kHeight, "mode=fill " + properties);
  }

  static Samples shape(double inside, double outside) {
    return Samples::from(kWidth, kHeight, 1,
                         [&](int x, int y, int) { return inShape(x, y) ? inside : outside; });
  }

  static void expectWeights(const std::string& format, Color paint, Color paper,
                            const std::string& properties, double inside, double outside) {
    const Video mask(format, kWidth, kHeight,
                     format == "I420" || format == "YUY2" ? ",colorimetry=bt601" : "");
    const Samples weights = hidden(mask, painted(mask, paint, paper), properties);
    EXPECT_EQ(largestDifference(weights, shape(inside, outside)), 0)
        << format << " " << properties << ", paint " << testing::PrintToString(paint) << ": "
        << weights.at(20, 20) << " and " << weights.at(0, 0);
  }

  const Video grey_{"GRAY8", kWidth, kHeight};
  Random random_{1};
};

TEST_F(MaskInterpretations, TheWhiteOfVideoLeavesNothing) {
  expectWeights("GRAY8", {235}, {0}, "", 255, 0);
  expectWeights("GRAY8", {235}, {235}, "", 255, 255);
  expectWeights("GRAY16_LE", {235 * 256}, {0}, "", 255, 0);
  expectWeights("RGB", {235, 235, 235}, {0, 0, 0}, "", 255, 0);
  // A codec leaves noise on the mask, and ringing around its shape.
  const Components coded = grey_.make([&](int x, int y, int) {
    return !inShape(x, y) ? 16 : x == 16 ? 250 : 235 + random_.pick({-2, -1, 0, 0, 0, 1, 2});
  });
  const Samples weights = hidden(grey_, coded);
  EXPECT_EQ(weights.crop(16, 8, 24, 24).lowest(), 255);
  EXPECT_GE(weights.lowest(), 16);
}

TEST_F(MaskInterpretations, UnderInversionTheBlackOfVideoKeepsNothing) {
  const Samples weights = hidden(grey_, painted(grey_, {235}, {16}), "region-invert=true");
  EXPECT_EQ(weights.at(0, 0), 255);
  EXPECT_GE(weights.lowest(), 255 - 235);
  EXPECT_LE(weights.at(20, 20), 22);
}

TEST_F(MaskInterpretations, OnesSelectInFull) {
  expectWeights("GRAY8", {1}, {0}, "", 255, 0);
  expectWeights("GRAY8", {1}, {1}, "", 255, 255);
  expectWeights("GRAY8", {0}, {0}, "", 0, 0);
  expectWeights("GRAY8", {1}, {0}, "mask-source=luma", 255, 0);
  expectWeights("GRAY16_LE", {1}, {0}, "", 255, 0);
  expectWeights("GRAY16_LE", {255}, {0}, "", 255, 0);
  expectWeights("RGB", {1, 1, 1}, {0, 0, 0}, "", 255, 0);
  expectWeights("I420", {17, 128, 128}, {16, 128, 128}, "", 255, 0);
  expectWeights("RGBA", {0, 0, 0, 1}, {0, 0, 0, 0}, "", 255, 0);
  // Values of 1 may also be the noise of a network that sees nobody.
  expectWeights("GRAY8", {1}, {0}, "region-invert=true", 254, 255);
}

TEST_F(MaskInterpretations, ASpeckAboveOneMakesThemWeights) {
  Components weights = painted(grey_, {1}, {0});
  weights[0].at(0, 47) = weights[0].at(63, 0) = 1;
  for (int y = 1; y < 8; ++y) {
    Components with = weights;
    with[0].at(5, y) = 200;
    EXPECT_EQ(largestDifference(hidden(grey_, with), with[0]), 0) << y;
  }
}

TEST_F(MaskInterpretations, RampsMapsAndLevelsThatAreSetKeepTheirGreys) {
  for (const int top : {255, 235, 100}) {
    const Components ramp = grey_.make(
        [&](int x, int y, int) { return (x * kHeight + y) * (top + 1) / (kWidth * kHeight); });
    EXPECT_EQ(largestDifference(hidden(grey_, ramp), ramp[0]), 0) << top;
  }
  expectWeights("GRAY8", {128}, {0}, "", 128, 0);
  expectWeights("GRAY8", {235}, {16}, "mask-effect=sigma", 235, 16);
  expectWeights("GRAY8", {1}, {0}, "mask-white=0.5", 2, 0);
  expectWeights("RGB", {255, 0, 0}, {0, 0, 0}, "mask-source=luma", 76, 0);
}

TEST_F(MaskInterpretations, PaintOfAnyFullColorSelectsInFull) {
  for (const std::string properties : {"region-invert=false", "region-invert=true"}) {
    const double inside = properties.ends_with("true") ? 0 : 255;
    for (const Color& paint : {Color{255, 0, 0, 255}, {0, 0, 255, 255}, {255, 160, 0, 255}}) {
      for (const char* format : {"RGB", "BGRA", "GBR"})
        expectWeights(format, paint, {0, 0, 0, 255}, properties, inside, 255 - inside);
    }
    for (const Color& paper : {Color{0, 0, 0, 0}, {255, 255, 255, 0}})
      expectWeights("RGBA", {0, 0, 0, 255}, paper, properties, inside, 255 - inside);
    expectWeights("A420", {16, 128, 128, 255}, {235, 128, 128, 0}, properties, inside,
                  255 - inside);
  }
  // These colours are red and blue, as BT.601 stores them.
  for (const char* format : {"I420", "YUY2"}) {
    for (const Color& paint : {Color{81, 90, 240}, {41, 240, 110}})
      expectWeights(format, paint, {16, 128, 128}, "", 255, 0);
  }
}

TEST_F(MaskInterpretations, UnderInversionNoBackgroundIsKept) {
  const std::string invert = "region-invert=true";
  expectWeights("RGB", {255, 255, 255}, {0, 255, 0}, invert, 0, 255);
  expectWeights("RGB", {255, 0, 0}, {0, 0, 255}, invert, 255, 255);
  expectWeights("RGBA", {255, 255, 255, 0}, {200, 200, 200, 0}, invert, 255, 255);

  const Video mask("RGBA", kWidth, kHeight);
  Components cutOut = mask.noise(random_);
  cutOut[3] = shape(255, 0);
  EXPECT_EQ(largestDifference(hidden(mask, cutOut, invert), shape(0, 255)), 0);
  Components drawing = painted(mask, {255, 255, 255, 255}, {0, 0, 0, 255});
  drawing[3].at(0, 0) = 0;
  EXPECT_EQ(largestDifference(hidden(mask, drawing, invert), shape(0, 255)), 0);
}

TEST_F(MaskInterpretations, ALayerThatIsPaintedAllOverIsStillReadByItsAlpha) {
  const Video mask("RGBA", kWidth, kHeight);
  const MaskElement element(grey_, mask, "mode=fill");
  Samples out;
  for (const int frame : {0, 1}) {
    element.pushMask(
        at(mask.pack(painted(mask, {0, 0, 0, 255}, {0, 0, 0, 255.0 * frame})), frame * GST_SECOND));
    element.pushFrame(at(grey_.pack(grey_.noise(random_)), frame * GST_SECOND));
    out = grey_.unpack(element.pull().get())[0];
  }
  EXPECT_EQ(out.highest(), 0);
}

TEST_F(MaskInterpretations, AMaskThatMayHaveBordersHidesWhatEitherFitHides) {
  for (const auto& [width, height] : {std::pair{32, 32}, {64, 24}, {20, 60}}) {
    const Video mask("GRAY8", width, height);
    const Components weights = mask.make([&, w = width, h = height](int x, int y, int) {
      return 255 * (std::abs(x - 0.44 * w) < 0.1 * w && std::abs(y - 0.45 * h) < 0.07 * h);
    });
    for (const std::string more : {"", "region-invert=true", "mask-smoothing=1"}) {
      const Samples one = hidden(mask, weights, more + " mask-fit=stretch");
      const Samples other = hidden(mask, weights, more + " mask-fit=letterbox");
      ASSERT_GT(largestDifference(one, other), 128);
      const Samples either = Samples::from(kWidth, kHeight, 1, [&](int x, int y, int) {
        return std::max(one.at(x, y), other.at(x, y));
      });
      EXPECT_EQ(largestDifference(hidden(mask, weights, more), either), 0) << width << " " << more;
    }
  }
}

TEST_F(MaskInterpretations, ARampOfAnotherShapeHasNoBorders) {
  const Video mask("GRAY8", 32, 40);
  for (const bool down : {false, true}) {
    const Components ramp = mask.make([&](int x, int y, int) { return down ? 6 * y : 8 * x; });
    EXPECT_EQ(largestDifference(hidden(mask, ramp), hidden(mask, ramp, "mask-fit=stretch")), 0);
  }
}

TEST_F(MaskInterpretations, AThinLineInALargeMaskCounts) {
  const Video mask("GRAY8", 8 * kWidth, 8 * kHeight);
  for (const bool invert : {false, true}) {
    for (const int offset : {0, 3, 6}) {
      const Components lines = mask.make([&](int x, int y, int) {
        return (y / 2 == (80 + offset) / 2 || x == 161 + offset) != invert ? 255 : 0;
      });
      const Samples expected = Samples::from(
          kWidth, kHeight, 1, [](int x, int y, int) { return y == 10 || x == 20 ? 255 : 0; });
      EXPECT_EQ(largestDifference(hidden(mask, lines, "region-invert=" + std::to_string(invert)),
                                  expected),
                0);
    }
  }
}

}  // namespace
}  // namespace xbin::test
