// These tests compare mode=pixelate with plain means of squares.
#include "gst/expected.hpp"
#include "gst/mask_weights.hpp"

namespace xbin::test {
namespace {

/// The squares begin at `left`, `top`. Colours are weighted by the mask and, if `straight`, by
/// alpha.
Components pixelated(const Video& video, const Components& in, int side, const Samples& mask,
                     bool straight = true, int left = 0, int top = 0) {
  Components means = in;
  for (int c = 0; c < static_cast<int>(in.size()); ++c) {
    const Samples weights = averaged(video, c, mask);
    const bool hasAlpha = straight && video.hasAlpha() && c < 3;
    const Samples alpha =
        hasAlpha ? averaged(video, c, in[3]) : Samples(in[c].width, in[c].height, 1, 1);
    const int across = side / video.across(c);
    const int down = side / video.down(c);
    for (int y = top / video.down(c); y < in[c].height; y += down) {
      for (int x = left / video.across(c); x < in[c].width; x += across) {
        const auto forEachPixel = [&](const auto& visit) {
          for (int v = y; v < std::min(y + down, in[c].height); ++v) {
            for (int u = x; u < std::min(x + across, in[c].width); ++u) visit(u, v);
          }
        };
        double sum = 0;
        double total = 0;
        forEachPixel([&](int u, int v) {
          // Where nothing is opaque, the mask alone counts.
          const double weight = weights.at(u, v) * (alpha.at(u, v) + 1e-12);
          sum += weight * in[c].at(u, v);
          total += weight;
        });
        if (total > 0) forEachPixel([&](int u, int v) { means[c].at(u, v) = sum / total; });
      }
    }
  }
  return blended(video, in, means, mask);
}

Samples all(const Video& video) { return {video.info().width, video.info().height, 1, 1}; }

class PixelateFormat : public testing::TestWithParam<std::string> {
 protected:
  /// Alpha is zero in the first rows, and noise below them.
  Components noiseOf(const Video& video) {
    Components in = video.noise(random_);
    if (!video.hasAlpha() || random_.oneIn(3)) return in;
    in[3] = video.make(
        [&](int, int y, int) { return y < 14 ? 0 : random_.real(0, video.highest()); })[3];
    return in;
  }

  Random random_{static_cast<unsigned>(std::hash<std::string>()(GetParam()) % 1000)};
};
INSTANTIATE_TEST_SUITE_P(All, PixelateFormat, testing::ValuesIn(allFormats()),
                         [](const auto& format) { return format.param; });

TEST_P(PixelateFormat, GivesEachSquareItsMean) {
  for (const int side : {2, 6, 14, 2 * random_.between(4, 30), 300}) {
    const Video video(GetParam(), random_.between(1, 90),
                      side == 300 ? 290 : random_.between(1, 50));
    const Components in = noiseOf(video);
    const Components out = filtered(video, "mode=pixelate sigma=" + std::to_string(side), in);
    // The tolerance allows for the rounding, and for the 24 bits of a float.
    EXPECT_LE(largestDifference(out, pixelated(video, in, side, all(video))),
              0.5 + 2e-6 * video.highest())
        << side << " " << video.caps();
  }
}

TEST_P(PixelateFormat, ReadsAndWritesOnlyWhatIsSelected) {
  const Video video(GetParam(), 130, 70);
  const Components in = noiseOf(video);
  const Samples box = Samples::from(
      130, 70, 1, [](int x, int y, int) { return x >= 14 && x < 64 && y >= 6 && y < 42; });
  EXPECT_LE(largestDifference(filtered(video, "mode=pixelate regions=14,6,50,36", in),
                              pixelated(video, in, 10, box, true, 14, 6)),
            0.5 + 2e-6 * video.highest());

  const Video mask("GRAY8", 130, 70);
  const Components levels = mask.make([](int x, int y, int) {
    return x < 21 || y > 55 ? 0 : std::clamp(40 * std::hypot(x - 70, y - 30) - 300, 0.0, 255.0);
  });
  for (const bool invert : {false, true}) {
    const Samples weights = Samples::from(
        130, 70, 1, [&](int x, int y, int) { return std::abs(levels[0].at(x, y) / 255 - invert); });
    const std::string properties =
        "mode=pixelate sigma=8 n-threads=3 region-invert=" + std::to_string(invert);
    // The mean and the blend are rounded, and so are the weights of subsampled chroma in bytes.
    const int roundings = video.highest() == 255 && in.size() > 1 && video.across(1) > 1 ? 3 : 2;
    EXPECT_LE(largestDifference(underMask(video, in, mask, mask.pack(levels), properties),
                                pixelated(video, in, 8, weights)),
              0.505 * roundings + 2e-6 * video.highest())
        << invert;
  }
}

class Pixelate : public testing::Test {
 protected:
  Random random_{1};
  const Video video_{"GRAY8", 200, 120};
  const Components in_ = video_.noise(random_);
};

TEST_F(Pixelate, TheSideIsTheSigmaThatABlurWouldGet) {
  for (const auto& [properties, side] : std::vector<std::pair<std::string, int>>{
           {"", 5},
           {"sigma=7.4", 7},
           {"sigma=1", 1},
           {"sigma=0", 1},
           {"regions=0,0,200,120", 40},
           {"regions=0,0,200,120 region-sigma=0.1", 20},
           {"roi-types=face", 40},
           {"regions=[] region-invert=true", 5},
           {"sigma=9 angle=30 border=wrap edge-mask=only", 9}}) {
    EXPECT_LE(largestDifference(filtered(video_, "mode=pixelate " + properties, in_),
                                pixelated(video_, in_, side, all(video_))),
              0.501)
        << properties;
  }
}

TEST_F(Pixelate, ASquareHasWholeChromaSamplesAndBothFields) {
  const Video video("I420", 50, 40);
  const Components in = video.noise(random_);
  EXPECT_LE(largestDifference(filtered(video, "mode=pixelate sigma=5", in),
                              pixelated(video, in, 6, all(video))),
            0.501);

  const Video interlaced("GRAY8", 200, 120, ",interlace-mode=interleaved");
  const Components doubled =
      interlaced.make([&](int x, int y, int) { return in_[0].at(x, y & ~1); });
  EXPECT_LE(largestDifference(filtered(interlaced, "mode=pixelate sigma=7", doubled),
                              pixelated(video_, doubled, 8, all(video_))),
            0.501);
}

TEST_F(Pixelate, FollowsTheAlphaMode) {
  for (const std::string format : {"RGBA", "A420", "ARGB64"}) {
    const Video video(format, 70, 40);
    const Components in =
        video.make([&](int, int, int) { return random_.real(0, video.highest()); });
    Components expected = pixelated(video, in, 6, all(video), false);
    const std::string properties = "mode=pixelate sigma=6 alpha-mode=";
    EXPECT_LE(largestDifference(filtered(video, properties + "premultiplied", in), expected), 0.7)
        << format;
    expected[3] = in[3];
    EXPECT_LE(largestDifference(filtered(video, properties + "keep", in), expected), 0.7) << format;
  }
}

TEST(Threads, PixelateToTheSameBytesInPlaceOrNot) {
  Random random(1);
  for (const std::string format : {"NV12", "YUY2", "P010_10LE"}) {
    const Video video(format, 640, 360);
    const Components in = video.noise(random);
    for (const std::string selection :
         {"", "regions=\"9,9,400,300;300,200,99,99\" region-shape=ellipse region-feather=9",
          "regions=200,99,50,50 region-invert=true"}) {
      const BufferPtr shared = video.pack(in);
      const BufferPtr copy = Element(video, "mode=pixelate n-threads=3 " + selection)
                                 .push(BufferPtr(gst_buffer_ref(shared.get())));
      EXPECT_EQ(largestDifference(video.unpack(copy.get()),
                                  filtered(video, "mode=pixelate " + selection, in)),
                0)
          << format << " " << selection;
    }
  }
}

}  // namespace
}  // namespace xbin::test
