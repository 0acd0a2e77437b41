// These tests compare every format in every mode with the plain reference.
#include <array>
#include <cmath>
#include <numbers>

#include "gst/expected.hpp"

namespace xbin::test {
namespace {

class Format : public testing::TestWithParam<std::string> {
 protected:
  /// Returns rectangles of colour with a little noise, in the legal range.
  Components scene(const Video& video) {
    const Components blocks = video.noise(random_);
    return video.make([&](int x, int y, int c) {
      const double block = blocks[c].at(x * video.across(c) / 12, y * video.down(c) / 12);
      return c == 3 ? block
                    : 0.2 * video.highest() + 0.6 * block + random_.real(0, 0.02 * video.highest());
    });
  }

  Random random_{1};
};

INSTANTIATE_TEST_SUITE_P(All, Format, testing::ValuesIn(allFormats()),
                         [](const auto& format) { return format.param; });

TEST_P(Format, BlursAtEverySizeAndBorder) {
  const std::array borders = {"constant",   "replicate", "reflect",
                              "reflect101", "wrap",      "normalize"};
  int next = 0;
  for (const auto& [width, height] :
       {std::pair{1, 1}, {2, 3}, {7, 1}, {33, 18}, {131, 77}, {70, 41}}) {
    const Video video(GetParam(), width, height);
    const Components in = video.noise(random_);
    for (const double sigma : {1.3, 9.0}) {
      const int border = next++ % 6;
      const std::string properties =
          "alpha-mode=premultiplied sigma-y=5 border=" + std::string(borders[border]) +
          " sigma=" + std::to_string(sigma);
      const Params params = {.sigmaX = sigma, .sigmaY = 5, .border = static_cast<Border>(border)};
      EXPECT_LE(largestDifference(filtered(video, properties, in), expectedOf(video, in, {params})),
                toleranceOf(video))
          << video.caps() << " " << properties;
    }
    ++next;
  }
}

TEST_P(Format, SharpensAndSaturatesInsideItsBits) {
  const Video video(GetParam(), 67, 45);
  const Components in = video.noise(random_);
  for (const double denoise : {0.0, 0.5}) {
    const Components out =
        filtered(video, "mode=sharpen amount=2 threshold=9 denoise=" + std::to_string(denoise), in);
    EXPECT_LE(largestDifference(out, expectedOf(video, in, {.sharpening = {{2, 9, denoise}}})),
              2.5 * (toleranceOf(video) - 0.5) + 0.5);
    EXPECT_EQ(out[0].lowest(), 0);
    EXPECT_EQ(out[0].highest(), video.highest());
    for (const double value : out[0].values) ASSERT_EQ(value, std::floor(value));
  }
}

TEST_P(Format, FindsTheEdgesOfTheSamePictureInRgb) {
  for (const char* colorimetry : {"", ",colorimetry=1:3:0:0"}) {
    for (const auto& [width, height] : {std::pair{71, 47}, {1, 1}, {2, 3}}) {
      const Video video(GetParam(), width, height,
                        Video(GetParam(), 1, 1).isYuv() ? colorimetry : "");
      Components in = scene(video);
      if (video.hasAlpha()) in[3] = video.noise(random_)[0];
      for (const EdgeMode mode : {EdgeMode::Color, EdgeMode::Luma}) {
        const Params params = {.sigmaX = 3, .sigmaY = 3, .border = Border::Normalize};
        const std::string source = mode == EdgeMode::Luma ? "luma" : "color";
        const Components out =
            filtered(video, "mode=edge sigma=3 gain=1.2 alpha-mode=keep edge-source=" + source, in);
        EXPECT_LE(largestDifference(out, expectedEdges(video, in, params, 1.2, mode)),
                  2 * video.highest() / 255)
            << video.caps() << " " << source;
      }
    }
  }
}

TEST_P(Format, AgreesWithGStreamersConverterOnTheLayout) {
  const Video video(GetParam(), 50, 34);
  BufferPtr buffer = video.pack(scene(video));
  const Components in = video.convert(buffer.get());
  Element element(video, "sigma=3 border=constant alpha-mode=premultiplied");
  const BufferPtr out = element.push(std::move(buffer));
  const Params params = {.sigmaX = 3, .sigmaY = 3, .border = Border::Constant};
  EXPECT_LE(largestDifference(video.convert(out.get()), expectedOf(video, in, {params})),
            toleranceOf(video));
}

TEST_P(Format, GivesTheSameBytesForAnyBufferAndThreads) {
  const Video video(GetParam(), 321, 241);
  const Components in = video.noise(random_);
  for (const std::string mode : {"blur", "sharpen", "edge"}) {
    const Components expected = filtered(video, "mode=" + mode, in);
    for (const bool downstreamReadsMeta : {false, true}) {
      Element element(video, "n-threads=3 mode=" + mode);
      if (downstreamReadsMeta) {
        gst_harness_add_propose_allocation_meta(element.harness(), GST_VIDEO_META_API_TYPE,
                                                nullptr);
        gst_pad_mark_reconfigure(GST_PAD_PEER(element.harness()->sinkpad));
      }
      const BufferPtr out = element.push(video.packPadded(in, 13));
      EXPECT_EQ(largestDifference(video.unpack(out.get()), expected), 0) << mode;
      EXPECT_EQ(gst_buffer_get_size(out.get()) == video.info().size, !downstreamReadsMeta);
    }
    const BufferPtr shared = video.pack(in);
    const BufferPtr out =
        Element(video, "mode=" + mode).push(BufferPtr(gst_buffer_ref(shared.get())));
    EXPECT_EQ(largestDifference(video.unpack(out.get()), expected), 0) << mode;
    EXPECT_EQ(largestDifference(video.unpack(shared.get()), in), 0) << mode;
  }
}

TEST_P(Format, FiltersEachFieldAlone) {
  for (const int height : {1, 2, 3, 6, 45, 48}) {
    const Video video(GetParam(), 37, height, ",interlace-mode=interleaved");
    const Components in = video.noise(random_);
    const Components out = filtered(video, "sigma=4", in);
    for (int c = 0; c < static_cast<int>(in.size()); ++c) {
      for (int field = 0; field < std::min(in[c].height, 2); ++field) {
        const auto fieldOf = [&](const Samples& frame) {
          return Samples::from(frame.width, (frame.height + 1 - field) / 2, 1,
                               [&](int x, int y, int) { return frame.at(x, 2 * y + field); });
        };
        const Params params = {.sigmaX = 4.0 / video.across(c),
                               .sigmaY = 2.0 / video.down(c),
                               .border = Border::Normalize};
        EXPECT_LE(largestDifference(fieldOf(out[c]), reference::blur(fieldOf(in[c]), params)),
                  toleranceOf(video))
            << height;
      }
    }
    // Each field is flat, so neither has an edge.
    const Components combed = video.make(
        [&](int, int y, int c) { return (c == 3 || y % 2 == 0 ? 0.8 : 0.3) * video.highest(); });
    EXPECT_EQ(filtered(video, "mode=edge", combed)[0].highest(), video.black(0)) << height;
  }
}

TEST_P(Format, BlendsByTheEdgeMask) {
  const Video video(GetParam(), 60, 48);
  const Components in = scene(video);
  const Params params = {.sigmaX = 3, .sigmaY = 3, .border = Border::Normalize};
  const Samples edges = expectedEdges(video, in, params, 2, EdgeMode::Color)[0];
  for (const bool protect : {true, false}) {
    const Samples mask = Samples::from(60, 48, 1, [&](int x, int y, int) {
      const double strength = (edges.at(x, y) - video.black(0)) / video.range(0);
      return protect ? 1 - strength : strength;
    });
    const Components out = filtered(
        video, std::string("sigma=3 gain=2 edge-mask=") + (protect ? "protect" : "only"), in);
    EXPECT_LE(largestDifference(out, blended(video, in, expectedOf(video, in, {params}), mask)),
              2 * video.highest() / 255);
  }
}

TEST(Alpha, EachModeMeansWhatItSays) {
  for (const std::string& format : allFormats()) {
    Random random(2);
    const Video video(format, 61, 43);
    if (!video.hasAlpha()) continue;
    const Components in =
        video.make([&](int, int, int) { return random.real(0, video.highest()); });
    Expectation how;
    Components plain = expectedOf(video, in, how);
    EXPECT_LE(largestDifference(filtered(video, "alpha-mode=premultiplied", in), plain),
              toleranceOf(video));

    const Components kept = filtered(video, "alpha-mode=keep", in);
    plain[3] = in[3];
    EXPECT_LE(largestDifference(kept, plain), toleranceOf(video)) << format;
    EXPECT_EQ(largestDifference(kept[3], in[3]), 0) << format;

    how.params.straightAlpha = true;
    EXPECT_LE(largestDifference(filtered(video, "", in), expectedOf(video, in, how)),
              toleranceOf(video))
        << format;
  }
}

TEST(Alpha, ARedDiscOnTransparentGreenStaysRed) {
  const Video video("RGBA", 120, 100);
  const Components out = filtered(video, "sigma=10", video.make([](int x, int y, int c) {
    return (std::hypot(x - 60, y - 50) < 20 ? std::array{255, 0, 0, 255}
                                            : std::array{0, 255, 0, 0})[c];
  }));
  EXPECT_GT(out[3].at(60, 15), 0);
  for (std::size_t i = 0; i < out[3].values.size(); ++i) {
    ASSERT_TRUE(out[3].values[i] == 0 || out[1].values[i] == 0);
  }
}

TEST(Angle, IsInFramePixelsOnEveryPlaneAndField) {
  for (const auto& [format, extra] :
       {std::pair{"I420", ""}, {"Y42B", ""}, {"Y444", ",interlace-mode=interleaved"}}) {
    const Video video(format, 160, 160, extra);
    // A round Gaussian spot stays Gaussian, with the kernel's covariance added.
    const auto spot = [&](double along, double across) {
      return video.make([&](int x, int y, int c) {
        const double u = (x + 0.5) * video.across(c) - 80;
        const double v = (y + 0.5) * video.down(c) - 80;
        const double cos = std::numbers::sqrt3 / 2;
        return 250 * 36 / std::sqrt(along * across) *
               std::exp(-std::pow(u * cos - v / 2, 2) / (2 * along) -
                        std::pow(u / 2 + v * cos, 2) / (2 * across));
      });
    };
    EXPECT_LE(largestDifference(filtered(video, "sigma=12 sigma-y=4 angle=30", spot(36, 36)),
                                spot(36 + 144, 36 + 16)),
              2)
        << format;
  }
}

TEST(Edge, AColorStepIsAsStrongInYuvAsInRgb) {
  for (const char* sigma : {"0", "0.4", "0.7", "1", "1.5", "2", "10"}) {
    std::vector<double> peaks;
    for (const char* format : {"Y444", "NV12", "YUY2"}) {
      const Video video(format, 120, 16);
      const Components in = video.make([&](int x, int, int c) {
        return c == 0 ? 120 : (x * video.across(c) < 60) == (c == 1) ? 90 : 170;
      });
      peaks.push_back(filtered(video, std::string("mode=edge sigma=") + sigma, in)[0].highest());
      EXPECT_NEAR(peaks.back(), peaks[0], 2) << format << " " << sigma;
    }
    EXPECT_GT(peaks[0], 100);
  }
}

TEST(Edge, AFlatFrameHasNoneAlongItsBorder) {
  Random random(5);
  for (int trial = 0; trial < 300; ++trial) {
    const Video video(random.pick({"NV12", "YUY2", "Y444", "BGRx"}), 70, 54);
    const std::array color = {random.between(0, 255), random.between(0, 255),
                              random.between(0, 255)};
    const std::string properties = "mode=edge sigma=" + std::to_string(random.real(0.5, 2)) +
                                   random.pick({"", " edge-source=luma"});
    EXPECT_EQ(filtered(video, properties, video.make([&](int, int, int c) { return color[c]; }))[0]
                  .highest(),
              video.black(0))
        << video.caps() << " " << properties;
  }
}

TEST(Buffers, DriversLayoutsGiveThePackedResult) {
  Random random(3);
  for (const auto& [video, padding] :
       {std::pair{Video("I420", 1456, 1088), 16}, {Video("NV12", 1920, 1080), 8}}) {
    const Components in = video.noise(random);
    Element element(video, "sigma=5");
    EXPECT_EQ(largestDifference(video.unpack(element.push(video.packPadded(in, padding)).get()),
                                element.filter(in)),
              0);
  }
}

TEST(FlatFrames, HaveNoEdges) {
  Random random(1);
  for (int i = 0; i < 600; ++i) {
    const Video video(random.pick({"NV12", "I420", "YUY2", "Y444", "BGRx", "P010_10LE"}),
                      random.between(8, 70), random.between(8, 50));
    const std::array colour = {random.real(0, 1), random.real(0, 1), random.real(0, 1)};
    const std::string properties =
        "mode=edge sigma=" + std::to_string(random.oneIn(3) ? 2 : random.real(0.5, 4)) +
        random.pick({"", " gain=1.5"});
    const Components flat =
        video.make([&](int, int, int c) { return video.highest() * colour.at(c); });
    EXPECT_EQ(filtered(video, properties, flat)[0].highest(), video.black(0))
        << video.caps() << " " << properties;
  }
}

}  // namespace
}  // namespace xbin::test
