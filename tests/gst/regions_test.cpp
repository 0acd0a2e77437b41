// These tests check how the element filters regions: their shapes, margins, overlaps and holds.
#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <sstream>

#include "gst/expected.hpp"

namespace xbin::test {
namespace {

struct Rectangle {
  int x;
  int y;
  int width;
  int height;
};

std::string textOf(const Rectangle& box) {
  std::ostringstream text;
  text << box.x << "," << box.y << "," << box.width << "," << box.height;
  return text.str();
}

Samples maskOf(const Video& video, const Rectangle& box, double feather = 0) {
  return Samples::from(video.info().width, video.info().height, 1, [&](int x, int y, int) {
    const double distance =
        std::hypot(std::max({box.x - x - 0.5, x + 0.5 - box.x - box.width, 0.0}),
                   std::max({box.y - y - 0.5, y + 0.5 - box.y - box.height, 0.0}));
    return distance == 0        ? 1
           : distance < feather ? std::round(255 * (1 - distance / feather)) / 255
                                : 0;
  });
}

/// Returns `out`, with the input in place of every sample that the mask selects even partly.
Components outside(const Video& video, const Components& in, const Components& out,
                   const Samples& mask) {
  const Components selected = blended(video, video.make([](int, int, int) { return 0; }),
                                      video.make([](int, int, int) { return 1; }), mask);
  return video.make(
      [&](int x, int y, int c) { return (selected[c].at(x, y) > 0 ? in : out)[c].at(x, y); });
}

BufferPtr detected(const Video& video, const Components& in, const char* type,
                   const Rectangle& box) {
  BufferPtr buffer = video.pack(in);
  gst_buffer_add_video_region_of_interest_meta(buffer.get(), type, box.x, box.y, box.width,
                                               box.height);
  return buffer;
}

class RegionFormat : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(All, RegionFormat, testing::ValuesIn(allFormats()),
                         [](const auto& format) { return format.param; });

TEST_P(RegionFormat, ABoxIsAMaskInEveryMode) {
  Random random(1);
  const Video video(GetParam(), 75, 57);
  const Components in = video.noise(random);
  const double level = video.highest() / 255;
  for (const int feather : {0, 6}) {
    for (const bool invert : {false, true}) {
      const Border border =
          random.pick({Border::Normalize, Border::Reflect, Border::Wrap, Border::Constant});
      Expectation how = {.params = {.sigmaX = 3, .sigmaY = 3, .border = border},
                         .mask = maskOf(video, {-6, 10, 40, 24}, feather)};
      for (double& weight : how.mask.values) weight = invert ? 1 - weight : weight;
      const std::string properties =
          "regions=-6,10,40,24 sigma=3 alpha-mode=premultiplied region-feather=" +
          std::to_string(feather) + " region-invert=" + (invert ? "true" : "false") +
          " border=" + std::to_string(static_cast<int>(border));
      const auto check = [&](const std::string& mode, const Components& expected,
                             double tolerance) {
        const Components out = filtered(video, properties + " " + mode, in);
        EXPECT_LE(largestDifference(out, expected), tolerance) << properties << " " << mode;
        EXPECT_EQ(largestDifference(outside(video, in, out, how.mask), in), 0)
            << properties << " " << mode;
      };
      check("mode=blur", expectedOf(video, in, how), 2 * toleranceOf(video));
      how.sharpening = Sharpening{};
      check("mode=sharpen", expectedOf(video, in, how), 2 * toleranceOf(video));
      check("mode=edge edge-source=luma",
            blended(video, in, expectedEdges(video, in, how.params, 1, EdgeMode::Luma), how.mask),
            2 * level);
    }
  }
}

TEST_P(RegionFormat, OddBoxesRoundOutwardsAndSharedBuffersGiveTheSame) {
  Random random(2);
  for (const bool interlaced : {false, true}) {
    const Video video(GetParam(), 41, 35, interlaced ? ",interlace-mode=interleaved" : "");
    const Components in = video.noise(random);
    const std::string properties = "sigma=20 regions=\"5,7,12,10; 39,33,9,9; 3,3,0,5; 500,0,9,9\"";
    const Components out = filtered(video, properties, in);
    const int across = in.size() > 1 ? video.across(1) : 1;
    const int down = in.size() > 1 && video.down(1) > 1 ? (interlaced ? 4 : 2) : 1;
    const auto covers = [&](int at, int first, int last, int block) {
      return at / block >= first / block && at / block <= last / block;
    };
    int selected = 0;
    int changed = 0;
    for (int y = 0; y < 35; ++y) {
      for (int x = 0; x < 41; ++x) {
        const bool inFirst = covers(x, 5, 16, across) && covers(y, 7, 16, down);
        const bool inSecond = covers(x, 39, 47, across) && covers(y, 33, 41, down);
        selected += inFirst;
        changed += inFirst && out[0].at(x, y) != in[0].at(x, y);
        ASSERT_TRUE(inFirst || inSecond || out[0].at(x, y) == in[0].at(x, y)) << x << " " << y;
      }
    }
    EXPECT_GE(changed, selected - 4);

    const BufferPtr shared = video.pack(in);
    const BufferPtr copy = Element(video, properties).push(BufferPtr(gst_buffer_ref(shared.get())));
    EXPECT_EQ(largestDifference(video.unpack(copy.get()), out), 0);
  }
}

TEST(LargeFrames, AreCutIntoSubareasThatMatchTheDefinition) {
  Random random(4);
  for (const char* format : {"NV12", "I420", "YUY2", "BGRx", "P010_10LE", "A420"}) {
    const Video video(format, 501, 303);
    const Components in = video.noise(random);
    for (const bool invert : {false, true}) {
      const Rectangle box = invert ? Rectangle{220, 120, 60, 40} : Rectangle{30, 20, 430, 290};
      Expectation how = {.params = {.sigmaX = 6.5, .sigmaY = 6.5, .border = Border::Normalize},
                         .mask = maskOf(video, box, 8)};
      for (double& weight : how.mask.values) weight = invert ? 1 - weight : weight;
      const std::string properties = "sigma=6.5 region-feather=8 regions=" + textOf(box) +
                                     (invert ? " region-invert=true" : "");
      const Components out = filtered(video, properties, in);
      EXPECT_LE(largestDifference(out, expectedOf(video, in, how)), 2 * toleranceOf(video))
          << format << " " << properties;
      EXPECT_EQ(largestDifference(outside(video, in, out, how.mask), in), 0)
          << format << " " << properties;

      const BufferPtr shared = video.pack(in);
      const BufferPtr copy =
          Element(video, properties + " n-threads=3").push(BufferPtr(gst_buffer_ref(shared.get())));
      EXPECT_EQ(largestDifference(video.unpack(copy.get()), out), 0) << format << " " << properties;
    }
  }
}

class Regions : public testing::Test {
 protected:
  Components boxed(const std::string& regions) const {
    return filtered(video_, "sigma=2 regions=\"" + regions + "\"", in_);
  }

  Random random_{3};
  Video video_{"I420", 120, 90};
  Components in_ = video_.noise(random_);
};

TEST_F(Regions, AnEllipseIsInscribedAndFeatheredByItsTrueDistance) {
  for (const auto& [box, feather, extra] : std::vector<std::tuple<Rectangle, int, std::string>>{
           {{20, 35, 80, 20}, 0, ""},
           {{20, 35, 80, 20}, 12, ""},
           {{51, 9, 7, 64}, 30, ""},
           {{20, 35, 81, 21}, 12, ",interlace-mode=interleaved"},
           {{30, 20, 40, 40}, 9, ",interlace-mode=interleaved"},
           {{-70, -20, 100, 60}, 25, ""},
           {{105, 70, 60, 90}, 25, ""},
           {{-140, 60, 400, 300}, 20, ""}}) {
    const Video video("GRAY8", 120, 90, extra);
    const double a = box.width / 2.0;
    const double b = box.height / 2.0;
    std::vector<std::array<double, 2>> outline(3000);
    for (std::size_t i = 0; i < outline.size(); ++i) {
      const double angle = std::numbers::pi / 2 * i / (outline.size() - 1);
      outline[i] = {a * std::cos(angle), b * std::sin(angle)};
    }
    Samples expected(120, 90);
    for (std::size_t i = 0; i < expected.values.size(); ++i) {
      const auto [row, column] = std::div(static_cast<int>(i), 120);
      const double x = std::abs(column + 0.5 - box.x - a);
      const double y = std::abs(row + 0.5 - box.y - b);
      if (std::hypot(x / a, y / b) <= 1) continue;
      double square = 1e9;
      for (const auto& [u, v] : outline)
        square = std::min(square, (x - u) * (x - u) + (y - v) * (y - v));
      expected.values[i] = std::sqrt(square) < feather ? 255 * std::sqrt(square) / feather : 255;
    }
    // Edges of a flat frame are black, so what is left of the white shows the mask.
    const std::string properties = "mode=edge region-shape=ellipse regions=" + textOf(box) +
                                   " region-feather=" + std::to_string(feather);
    const Components white = video.make([](int, int, int) { return 255; });
    EXPECT_LE(largestDifference(filtered(video, properties, white)[0], expected), 1)
        << properties << extra;
    for (double& value : expected.values) value = 255 - value;
    EXPECT_LE(
        largestDifference(filtered(video, properties + " region-invert=true", white)[0], expected),
        1)
        << properties << extra;
  }
}

TEST_F(Regions, TheMarginGrowsEachSide) {
  EXPECT_EQ(
      largestDifference(filtered(video_, "sigma=2 regions=40,40,30,20 region-margin=0.2", in_),
                        boxed("34,36,42,28")),
      0);
}

TEST_F(Regions, EachBoxIsFilteredFromTheOriginalAndTheLargerSigmaWins) {
  const Components small = filtered(video_, "region-sigma=0.2 regions=10,10,30,30", in_);
  const Components large = filtered(video_, "region-sigma=0.2 regions=30,20,60,50", in_);
  const Components expected = blended(video_, small, large, maskOf(video_, {30, 20, 60, 50}));
  for (const std::string regions : {"10,10,30,30;30,20,60,50", "30,20,60,50;10,10,30,30"}) {
    EXPECT_EQ(largestDifference(
                  filtered(video_, "region-sigma=0.2 regions=\"" + regions + "\"", in_), expected),
              0);
  }
  EXPECT_EQ(largestDifference(large, filtered(video_, "sigma=12 regions=30,20,60,50", in_)), 0);
}

TEST_F(Regions, ASmallBoxInsideALargeOneChangesNothing) {
  EXPECT_EQ(largestDifference(boxed("0,0,80,80;40,40,4,4"), boxed("0,0,80,80")), 0);
  EXPECT_EQ(
      largestDifference(filtered(video_, "edge-mask=only regions=\"8,8,50,50;8,8,50,50\"", in_),
                        filtered(video_, "edge-mask=only regions=8,8,50,50", in_)),
      0);
}

TEST_F(Regions, ASoftEdgeNeverUncoversAnotherBox) {
  const Components out =
      filtered(video_, "sigma=8 region-feather=20 regions=\"10,10,40,60;54,10,40,60\"", in_);
  EXPECT_LT(largestDifference(out[0].crop(10, 10, 40, 60), Samples(40, 60, 1, 128)), 25);
}

TEST_F(Regions, RegionSigmaHidesLargeAndSmallBoxesAlike) {
  const Video video("GRAY8", 700, 620);
  const Components in = video.make([](int x, int y, int) {
    return 255 * (x < 600 ? (x / 75 + y / 75) % 2 : (x / 5 + y / 5) % 2);
  });
  const Samples out =
      filtered(video, "sigma=0 region-sigma=0.15 regions=\"0,0,600,600;640,40,40,40\"", in)[0];
  EXPECT_LE(largestDifference(out.crop(0, 0, 600, 600), Samples(600, 600, 1, 127.5)), 20);
  EXPECT_LE(largestDifference(out.crop(640, 40, 40, 40), Samples(40, 40, 1, 127.5)), 20);
}

TEST_F(Regions, TakesDetectionsOfTheNamedTypesInAnyCase) {
  const Components covered = boxed("10,20,30,40");
  for (const char* types :
       {"face", " Plate , FACE ", "*", "plate;face", "'face'", "\u00a0face\u200b"}) {
    Element element(video_, "sigma=2");
    element.set("roi-types", types);
    const BufferPtr out = element.push(detected(video_, in_, "Face", {10, 20, 30, 40}));
    EXPECT_EQ(largestDifference(video_.unpack(out.get()), covered), 0) << types;
  }
  Element element(video_, "sigma=2 roi-types=person");
  BufferPtr labelled = detected(video_, in_, "onnx-object_detector", {10, 20, 30, 40});
  gst_video_region_of_interest_meta_add_param(
      gst_buffer_get_video_region_of_interest_meta_id(labelled.get(), 0),
      gst_structure_new("extra-data", "label", G_TYPE_STRING, "person", nullptr));
  EXPECT_EQ(largestDifference(video_.unpack(element.push(std::move(labelled)).get()), covered), 0);
}

TEST_F(Regions, AFrameWithNoBoxIsNotCopied) {
  Element element(video_, "roi-types=face regions=200,200,5,5 on-no-detection=pass");
  const BufferPtr in = detected(video_, in_, "cat", {10, 20, 30, 40});
  EXPECT_EQ(element.push(BufferPtr(gst_buffer_ref(in.get()))), in);
  EXPECT_EQ(largestDifference(video_.unpack(in.get()), in_), 0);
}

TEST_F(Regions, AnInvertedSelectionWithNoBoxIsTheWholeFrame) {
  EXPECT_EQ(largestDifference(filtered(video_, "sigma=2 roi-types=face region-invert=true", in_),
                              boxed("")),
            0);
}

TEST_F(Regions, ABoxIsHeldForItsFramesAndNoLonger) {
  Element element(video_, "sigma=2 roi-types=face region-hold=5");
  for (int frame = 0; frame < 24; ++frame) {
    const bool seen = frame < 10 || (frame > 12 && frame < 16);
    const BufferPtr out =
        element.push(seen ? detected(video_, in_, "face", {10, 20, 30, 40}) : video_.pack(in_));
    EXPECT_EQ(largestDifference(video_.unpack(out.get()), frame <= 20 ? boxed("10,20,30,40") : in_),
              0)
        << frame;
  }
}

TEST_F(Regions, ATrailOfHeldBoxesIsOneShapeWithTheLargestSigma) {
  const std::vector<Rectangle> trail = {
      {4, 4, 20, 20}, {16, 10, 40, 30}, {50, 30, 20, 20}, {60, 44, 24, 24}};
  const Rectangle apart = {100, 4, 10, 10};
  Element element(video_, "sigma=1 roi-types=face region-hold=9 region-sigma=0.2 region-feather=4");
  element.push(detected(video_, in_, "face", apart));
  BufferPtr out;
  Samples all(120, 90);
  for (const Rectangle& box : trail) {
    out = element.push(detected(video_, in_, "face", box));
    const Samples own = maskOf(video_, box, 4);
    for (std::size_t i = 0; i < own.values.size(); ++i)
      all.values[i] = std::max(all.values[i], own.values[i]);
  }
  const auto blurred = [&](const Components& in, double sigma, const Samples& mask) {
    return expectedOf(
        video_, in,
        {.params = {.sigmaX = sigma, .sigmaY = sigma, .border = Border::Normalize}, .mask = mask});
  };
  EXPECT_LE(largestDifference(video_.unpack(out.get()),
                              blurred(blurred(in_, 8, all), 2, maskOf(video_, apart, 4))),
            2);
}

TEST_F(Regions, BoxesOfOneFrameStayApartUnderAHold) {
  Element element(video_, "roi-types=face region-hold=9 region-sigma=0.2");
  BufferPtr in = detected(video_, in_, "face", {10, 10, 30, 30});
  gst_buffer_add_video_region_of_interest_meta(in.get(), "face", 30, 20, 60, 50);
  EXPECT_EQ(largestDifference(
                video_.unpack(element.push(std::move(in)).get()),
                filtered(video_, "region-sigma=0.2 regions=\"10,10,30,30;30,20,60,50\"", in_)),
            0);
}

TEST_F(Regions, TheTrailsOfAMovingCrowdStayApart) {
  // Each of three neighbours moves onto the trail of the next, and has a grey of its own.
  const Video video("GRAY8", 200, 100);
  Element element(video, "roi-types=face region-hold=9");
  const std::array<Rectangle, 3> crowd = {{{4, 40, 20, 20}, {26, 40, 20, 20}, {48, 0, 100, 100}}};
  const std::array greys = {20, 120, 240};
  Samples out;
  for (int shift = 0; shift <= 6; shift += 2) {
    BufferPtr frame =
        video.pack(video.make([&](int x, int, int) { return greys[(x >= 26) + (x >= 48)]; }));
    for (const Rectangle& box : crowd)
      gst_buffer_add_video_region_of_interest_meta(frame.get(), "face", box.x + shift, box.y,
                                                   box.width, box.height);
    out = video.unpack(element.push(std::move(frame)).get())[0];
  }
  EXPECT_NEAR(out.at(8, 50), greys[0], 1);
  EXPECT_NEAR(out.at(34, 50), greys[1], 1);
  EXPECT_NEAR(out.at(50, 50), greys[2], 1);
}

TEST_F(Regions, HeldBoxesEndWithAFlushOrANewStream) {
  for (const bool flush : {true, false}) {
    Element element(video_, "sigma=2 roi-types=face region-hold=5");
    element.push(detected(video_, in_, "face", {10, 20, 30, 40}));
    if (flush) gst_harness_push_event(element.harness(), gst_event_new_flush_start());
    gst_harness_push_event(element.harness(), flush ? gst_event_new_flush_stop(TRUE)
                                                    : gst_event_new_stream_start("next"));
    element.setVideo(video_);
    EXPECT_EQ(largestDifference(element.filter(in_), in_), 0);
  }
}

TEST_F(Regions, HeldBoxesScaleWithTheFrame) {
  Element element(Video("I420", 60, 30), "sigma=2 roi-types=face region-hold=5");
  const Video small("I420", 60, 30);
  element.push(detected(small, small.noise(random_), "face", {10, 10, 15, 12}));
  element.setVideo(video_);
  EXPECT_EQ(largestDifference(element.filter(in_), boxed("20,30,30,36")), 0);
}

TEST_F(Regions, MayBeTypedLoosely) {
  for (const char* text : {" 10 , 20,30, 40 ;\t60,2,8,8 ; ", "10,20,30,40;\r\n+60,2,8,08\r\n",
                           "\ufeff10,\u00a020,30,40\uff1b60,2,8,8"}) {
    Element element(video_, "sigma=2");
    element.set("regions", text);
    EXPECT_EQ(largestDifference(element.filter(in_), boxed("10,20,30,40;60,2,8,8")), 0) << text;
  }
}

TEST_F(Regions, AMalformedValueNamesItsFaultAndStopsEveryFrame) {
  const std::vector<std::pair<const char*, const char*>> cases = {
      {"1,2,3", "box 1 (\"1,2,3\"): it has 3 part(s)"},
      {"1,2,3,4;5,6,7,8,9", "box 2 (\"5,6,7,8,9\"): it has 5"},
      {"1,2,3,4 5,6,7,8", "it has 7"},
      {"1,two,3,4", "y is \"two\", but must be a number"},
      {"1,2,3.5.1,4", "the width is \"3.5.1\""},
      {"1,2,3,4px", "the height is \"4px\""},
      {"1,,3,4", "y is \"\""},
      {"1,2,-3,4", "must not be negative"},
      {"99999999999,2,3,4", "too large"},
      {"1,2,3,\xff", "the height is"}};
  for (const auto& [text, fault] : cases) {
    for (const char* sigma : {"2", "0"}) {
      Element element(video_, std::string("regions=1,1,9,9 sigma=") + sigma);
      EXPECT_NE(element.push(video_.pack(in_)), nullptr);
      g_object_set(element.element(), "regions", text, nullptr);
      for (int frame = 0; frame < 2; ++frame) EXPECT_EQ(element.push(video_.pack(in_)), nullptr);
      EXPECT_NE(element.error().find(fault), std::string::npos) << fault;
      element.set("regions", "1,1,9,9");
      EXPECT_NE(element.push(video_.pack(in_)), nullptr);
    }
  }
}

TEST_F(Regions, ExtremeBoxesAreClipped) {
  EXPECT_EQ(
      largestDifference(
          boxed("-2147483648,-2147483648,2147483647,2147483647;2147483647,0,2147483647,9"), in_),
      0);
  EXPECT_EQ(
      largestDifference(
          filtered(video_, "sigma=2 regions=-9,-9,2147483647,2147483647 region-margin=2", in_),
          boxed("")),
      0);
}

}  // namespace
}  // namespace xbin::test
