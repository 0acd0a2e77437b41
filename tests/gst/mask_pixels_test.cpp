// These tests compare what xbinomialmask makes of one frame and one mask with the plain reference.
#include <algorithm>
#include <cmath>
#include <tuple>

#include "gst/expected.hpp"
#include "gst/mask_weights.hpp"

namespace xbin::test {
namespace {

class MaskFormat : public testing::TestWithParam<std::string> {
 protected:
  Random random_{1};
};

INSTANTIATE_TEST_SUITE_P(All, MaskFormat, testing::ValuesIn(allFormats()),
                         [](const auto& format) { return format.param; });

TEST_P(MaskFormat, IsReadFromItsOwnBlackToItsOwnWhiteAndStretched) {
  for (const auto& [width, height] : {std::pair{1, 1}, {9, 5}, {70, 41}, {151, 90}}) {
    const Video mask(GetParam(), width, height);
    const Components noise = mask.make([&](int x, int, int) {
      return x % 7 < 3 ? mask.highest() * (x / 7 % 2) : random_.real(0, mask.highest());
    });
    const auto unit = [&](int x, int y, int c) {
      return (noise[c].at(x, y) - mask.black(c)) / mask.range(c);
    };
    const Samples luma = Samples::from(width, height, 1, [&](int x, int y, int) {
      return GST_VIDEO_INFO_IS_RGB(&mask.info())
                 ? 0.299 * unit(x, y, 0) + 0.587 * unit(x, y, 1) + 0.114 * unit(x, y, 2)
                 : unit(x, y, 0);
    });
    EXPECT_LE(largestDifference(weightsOf(mask, mask.packPadded(noise, 6), 70, 41,
                                          "mask-source=luma mask-fit=stretch"),
                                inLevels(stretched(luma.clamped(0, 1), 70, 41))),
              0.55)
        << width;
    if (!mask.hasAlpha()) continue;
    const Samples clear =
        Samples::from(width, height, 1, [&](int x, int y, int) { return 1 - unit(x, y, 3); });
    EXPECT_LE(largestDifference(weightsOf(mask, mask.pack(noise), 70, 41,
                                          "mask-source=alpha mask-fit=stretch region-invert=true"),
                                inLevels(stretched(clear, 70, 41))),
              0.55)
        << width;
  }
}

TEST_P(MaskFormat, IsFilteredInEveryModeAsUnderTheModulesMask) {
  const Video video(GetParam(), 90, 54);
  const Components in = video.noise(random_);
  const Video mask("GRAY8", 12, 7);
  const Components small = mask.make([](int x, int y, int) {
    return x < 4 ? 0 : y < 4 ? 255 : 20 * x;
  });
  // The stretching is tested above. Its result is in bytes.
  Samples weights = weightsOf(mask, mask.pack(small), 90, 54, "");
  for (double& value : weights.values) value /= 255;
  const auto filter = [&](const std::string& properties) {
    return underMask(video, in, mask, mask.pack(small), properties);
  };
  EXPECT_LE(largestDifference(
                filter("sigma=6"),
                expectedOf(video, in,
                           {{.sigmaX = 6, .sigmaY = 6, .border = Border::Normalize}, {}, weights})),
            toleranceOf(video));
  EXPECT_LE(largestDifference(
                filter("mode=sharpen"),
                expectedOf(video, in, {.sharpening = Sharpening{1, 0, 0}, .mask = weights})),
            2 * toleranceOf(video) - 0.5);
  const Components edges = expectedEdges(video, in, Expectation().params, 1, EdgeMode::Luma);
  EXPECT_LE(largestDifference(filter("mode=edge edge-source=luma alpha-mode=keep"),
                              blended(video, in, edges, weights)),
            2 * video.highest() / 255);
}

class Masks : public testing::Test {
 protected:
  Components filter(const std::string& properties) const {
    return underMask(video_, in_, mask_, mask_.pack(left_), properties);
  }

  Random random_{1};
  const Video video_{"NV12", 160, 120};
  const Components in_ = video_.noise(random_);
  const Video mask_{"GRAY8", 160, 120};
  const Components left_ = mask_.make([](int x, int, int) { return x < 60 ? 255 : 0; });
};

TEST_F(Masks, BlackIsUntouchedAndNeverBleedsIn) {
  const Components out = filter("sigma=20");
  const Components other = video_.make(
      [&](int x, int y, int c) { return x * video_.across(c) < 60 ? in_[c].at(x, y) : 255; });
  const Components otherOut = underMask(video_, other, mask_, mask_.pack(left_), "sigma=20");
  EXPECT_EQ(largestDifference(out[0].crop(60, 0, 100, 120), in_[0].crop(60, 0, 100, 120)), 0);
  EXPECT_EQ(largestDifference(out[0].crop(0, 0, 60, 120), otherOut[0].crop(0, 0, 60, 120)), 0);
  EXPECT_EQ(largestDifference(out[1].crop(0, 0, 30, 60), otherOut[1].crop(0, 0, 30, 60)), 0);
}

TEST_F(Masks, RegionsAreAddedAndThenInverted) {
  for (const bool invert : {false, true}) {
    const Samples weights = Samples::from(160, 120, 1, [&](int x, int y, int) {
      return (x < 60 || (x < 100 && y >= 20 && y < 50)) != invert;
    });
    EXPECT_LE(largestDifference(
                  filter("sigma=2 regions=40,20,60,30 region-invert=" + std::to_string(invert)),
                  expectedOf(video_, in_, {.mask = weights})),
              1);
  }
}

TEST_F(Masks, ARegionKeepsItsLargerSigma) {
  const std::string zone = "regions=40,20,60,30 region-sigma=0.5";
  const Samples out = filter(zone)[0];
  EXPECT_EQ(largestDifference(out.crop(40, 20, 60, 30),
                              filtered(video_, zone, in_)[0].crop(40, 20, 60, 30)),
            0);
  EXPECT_LE(largestDifference(out.crop(0, 70, 160, 50), filter("")[0].crop(0, 70, 160, 50)), 1);
}

TEST_F(Masks, EachFieldTakesItsOwnRows) {
  const Video video("GRAY8", 160, 120, ",interlace-mode=interleaved");
  const Components in = video.noise(random_);
  const Components odd = mask_.make([](int, int y, int) { return y % 2 * 255; });
  const Samples whole = filtered(video, "", in)[0];
  const Samples expected = Samples::from(
      160, 120, 1, [&](int x, int y, int) { return (y % 2 == 1 ? whole : in[0]).at(x, y); });
  EXPECT_EQ(largestDifference(underMask(video, in, mask_, mask_.pack(odd), "sigma=2")[0], expected),
            0);
}

TEST_F(Masks, AWritableFrameIsFilteredInPlaceAndKeepsAllElse) {
  const MaskElement element(video_, mask_, "");
  element.pushMask(at(mask_.pack(left_), 0));
  element.endMasks();
  BufferPtr frame = at(video_.pack(in_), 7, 9);
  GST_BUFFER_OFFSET(frame.get()) = 5;
  GST_BUFFER_FLAG_SET(frame.get(), GST_BUFFER_FLAG_MARKER);
  gst_buffer_add_video_region_of_interest_meta(frame.get(), "face", 1, 2, 3, 4);
  element.pushFrame(BufferPtr(gst_buffer_ref(frame.get())));
  const BufferPtr copy = element.pull();
  EXPECT_EQ(largestDifference(video_.unpack(frame.get()), in_), 0);
  EXPECT_EQ(GST_BUFFER_PTS(copy.get()), 7U);
  EXPECT_EQ(GST_BUFFER_DURATION(copy.get()), 9U);
  EXPECT_EQ(GST_BUFFER_OFFSET(copy.get()), 5U);
  EXPECT_TRUE(GST_BUFFER_FLAG_IS_SET(copy.get(), GST_BUFFER_FLAG_MARKER));
  EXPECT_NE(gst_buffer_get_video_region_of_interest_meta(copy.get()), nullptr);

  const GstBuffer* address = frame.get();
  element.pushFrame(std::move(frame));
  const BufferPtr same = element.pull();
  EXPECT_EQ(same.get(), address);
  EXPECT_EQ(largestDifference(video_.unpack(same.get()), video_.unpack(copy.get())), 0);
}

TEST_F(Masks, ABadMaskIsAnErrorAndNoFramePasses) {
  for (const bool truncated : {false, true}) {
    const MaskElement element(video_, mask_, truncated ? "" : "mask-source=alpha");
    element.pushMask(at(truncated ? BufferPtr(gst_buffer_new_and_alloc(9)) : mask_.pack(left_), 0));
    element.pushFrame(at(video_.pack(in_), 0));
    EXPECT_EQ(element.finish().size(), 0U);
    const std::string error = element.error();
    EXPECT_NE(error.find("the mask cannot be read"), std::string::npos) << error;
    EXPECT_NE(error.find(truncated ? "9 bytes" : "no alpha"), std::string::npos) << error;
  }
}

TEST_F(Masks, HasEveryPropertyOfTheOtherElement) {
  const Element plain(video_, "");
  const MaskElement masked(video_, mask_, "");
  guint count = 0;
  GParamSpec** specs = g_object_class_list_properties(G_OBJECT_GET_CLASS(plain.element()), &count);
  for (guint i = 0; i < count; ++i) {
    if (specs[i]->owner_type != G_OBJECT_TYPE(plain.element())) continue;
    const GParamSpec* same =
        g_object_class_find_property(G_OBJECT_GET_CLASS(masked.element()), specs[i]->name);
    ASSERT_NE(same, nullptr) << specs[i]->name;
    EXPECT_EQ(same->value_type, specs[i]->value_type);
  }
  g_free(specs);
  EXPECT_EQ(g_object_class_find_property(G_OBJECT_GET_CLASS(plain.element()), "mask-source"),
            nullptr);
}

TEST_F(Masks, OneLeavesNoTraceInTheNext) {
  const Video video("NV12", 300, 70);
  const Components in = video.noise(random_);
  for (const auto& [format, width, height] :
       {std::tuple{"GRAY8", 37, 9}, {"RGB", 36, 10}, {"UYVY", 300, 70}, {"P010_10LE", 701, 150}}) {
    const Video mask(format, width, height);
    const MaskElement element(video, mask, "sigma=4");
    for (int frame = 0; frame < 12; ++frame) {
      // One channel has a rectangle of noise on a background value, which is the same on most
      // frames.
      const double backgroundValue = frame < 10 ? mask.highest() * (width % 2) : mask.highest() / 2;
      const int left = random_.between(-2, width);
      const int right = left + width / 5;
      const int top = random_.between(-2, height);
      const int varied = GST_VIDEO_INFO_IS_RGB(&mask.info()) ? frame % 3 : 0;
      const Components weights = mask.make([&](int x, int y, int c) {
        const bool inside = c == varied && x >= left && x < right && y >= top && y < top + 4;
        return inside ? random_.real(0, mask.highest()) : backgroundValue;
      });
      element.pushMask(at(mask.pack(weights), frame * GST_SECOND));
      element.pushFrame(at(video.pack(in), frame * GST_SECOND));
      const Components out = video.unpack(element.pull().get());
      ASSERT_EQ(largestDifference(out, underMask(video, in, mask, mask.pack(weights), "sigma=4")),
                0)
          << width << ", frame " << frame;
      Samples fine = weightsOf(mask, mask.pack(weights), 300, 70, "");
      for (double& value : fine.values) value /= 255;
      const Params params = {.sigmaX = 4, .sigmaY = 4, .border = Border::Normalize};
      ASSERT_LE(largestDifference(out, expectedOf(video, in, {params, {}, fine})),
                toleranceOf(video))
          << width << ", frame " << frame;
    }
  }
}

TEST(Threads, StretchAMaskToTheSameBytes) {
  Random random(1);
  const Video video("NV12", 640, 360);
  const Video mask("RGB", 100, 61);
  const Components in = video.noise(random);
  const Components weights = mask.noise(random);
  EXPECT_EQ(largestDifference(underMask(video, in, mask, mask.pack(weights), "n-threads=3"),
                              underMask(video, in, mask, mask.pack(weights), "")),
            0);
}

}  // namespace
}  // namespace xbin::test
