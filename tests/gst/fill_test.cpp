// These tests check mode=fill, which must leave nothing of what it covers.
#include "gst/expected.hpp"
#include "gst/mask_weights.hpp"

namespace xbin::test {
namespace {

/// Returns a frame of one colour, by the definition of YCbCr. Grey formats use the coefficients of
/// BT.601.
Components flatColor(const Video& video, double red, double green, double blue, double alpha) {
  double kr = 0.299;
  double kb = 0.114;
  if (video.isYuv()) gst_video_color_matrix_get_Kr_Kb(video.info().colorimetry.matrix, &kr, &kb);
  const double luma = kr * red + (1 - kr - kb) * green + kb * blue;
  const std::array values =
      GST_VIDEO_INFO_IS_RGB(&video.info())
          ? std::array{red, green, blue, alpha}
          : std::array{luma, (blue - luma) / (1 - kb) / 2, (red - luma) / (1 - kr) / 2, alpha};
  return video.make(
      [&](int, int, int c) { return video.black(c) + video.range(c) * values.at(c) / 255; });
}

TEST(Fill, PaintsBoxesInItsColorInEveryFormat) {
  Random random(1);
  for (const std::string& format : allFormats()) {
    const Video video(format, 90, 54);
    const Components in = video.noise(random);
    const Samples box = Samples::from(
        90, 54, 1, [](int x, int y, int) { return x >= 10 && x < 80 && y >= 4 && y < 30; });
    for (const auto& [property, color] :
         {std::pair{"", flatColor(video, 0, 0, 0, 255)},
          {"fill-color=0x80ff0020", flatColor(video, 255, 0, 32, 128)}}) {
      const std::string fill = "mode=fill sigma=0 " + std::string(property);
      // The colour may round either way.
      EXPECT_LE(largestDifference(filtered(video, fill, in), color), 1) << format;
      EXPECT_LE(largestDifference(filtered(video, fill + " regions=10,4,70,26", in),
                                  blended(video, in, color, box)),
                1)
          << format;
    }
  }
}

TEST(Fill, LeavesNoTraceOfWhatWasThere) {
  Random random(1);
  for (const std::string format : {"NV12", "YUY2", "BGRx", "P010_10LE", "AYUV"}) {
    const Video video(format, 96, 64);
    const Video mask("GRAY8", 4, 3);
    const auto both = [&](const std::string& properties) {
      const Components in = video.noise(random);
      const std::string fill = "mode=fill fill-color=0xff336699 edge-mask=protect " + properties;
      const Components white = mask.make([](int, int, int) { return 255; });
      return std::pair(filtered(video, fill, in),
                       underMask(video, in, mask, mask.pack(white), fill));
    };
    for (const std::string properties :
         {"", "regions=[] region-invert=true",
          "regions=0,0,96,64 region-shape=ellipse region-margin=0.3 region-feather=9"}) {
      const auto [first, firstMasked] = both(properties);
      const auto [second, secondMasked] = both(properties);
      EXPECT_EQ(largestDifference(first, second), 0) << format << " " << properties;
      if (properties.empty()) {
        EXPECT_EQ(largestDifference(firstMasked, secondMasked), 0) << format;
      }
    }
  }
}

TEST(Fill, ATransparentColorLeavesNoDarkRimAndNoPicture) {
  const Video mask("GRAY8", 256, 2);
  const Components ramp = mask.make([](int x, int, int) { return x; });
  for (const std::string format : {"BGRA", "GBRA"}) {
    const Video video(format, 256, 2);
    const Components out = underMask(video, flatColor(video, 255, 255, 255, 255), mask,
                                     mask.pack(ramp), "mode=fill fill-color=0");
    for (int x = 0; x < 256; ++x) {
      EXPECT_EQ(out[3].at(x, 0), 255 - x) << format;
      // When the pixel is composited over white, it is nearly white.
      EXPECT_LE((255 - out[0].at(x, 0)) * out[3].at(x, 0) / 255, 12) << format << " at " << x;
    }
    EXPECT_EQ(out[0].at(255, 0), 0) << format;
  }
}

TEST(Fill, FollowsTheAlphaMode) {
  const Video video("RGBA", 8, 8);
  const Components in = flatColor(video, 9, 9, 9, 200);
  const std::string fill = "mode=fill fill-color=0x33ff0000 alpha-mode=";
  EXPECT_EQ(largestDifference(filtered(video, fill + "keep", in), flatColor(video, 255, 0, 0, 200)),
            0);
  EXPECT_EQ(largestDifference(filtered(video, fill + "premultiplied", in),
                              flatColor(video, 51, 0, 0, 51)),
            0);
}

}  // namespace
}  // namespace xbin::test
