// mask-smoothing must calm the mask where the picture is still, and add no lag where it moves.
#include "gst/mask_weights.hpp"

namespace xbin::test {
namespace {

/// Gives frames and masks to the element, and reads the weights back.
class Smoothed {
 public:
  Smoothed(const Video& video, const Video& mask, const std::string& properties)
      : video_(video), mask_(mask), element_(video, mask, "mode=edge gain=0 " + properties) {}

  /// Returns the weights in levels. Edges without gain are black, so a pixel's weight is how much
  /// darker it gets.
  Samples next(const Components& picture, const std::optional<Components>& mask) {
    const GstClockTime time = count_++ * GST_SECOND / 25;
    if (mask) {
      element_.pushMask(at(mask_.pack(*mask), time));
    } else {
      gst_harness_push_event(element_.masks(), gst_event_new_gap(time, GST_SECOND / 25));
    }
    element_.pushFrame(at(video_.pack(picture), time));
    const Samples out = video_.unpack(element_.pull().get()).at(0);
    return Samples::from(out.width, out.height, 1, [&](int x, int y, int) {
      return 255 * (picture[0].at(x, y) - out.at(x, y)) / (picture[0].at(x, y) - video_.black(0));
    });
  }

 private:
  Video video_;
  Video mask_;
  MaskElement element_;
  int count_ = 0;
};

class MaskSmoothing : public testing::Test {
 protected:
  Components disc(double radius) const {
    return mask_.make([&](int x, int y, int) {
      return 255 * std::clamp(radius - std::hypot(x - 40, y - 30), 0.0, 1.0);
    });
  }
  Components flat(int level) const {
    return mask_.make([&](int, int, int) { return level; });
  }
  /// The square's side is 40 pixels of the frame.
  static bool inSquare(int x, int y, int left) {
    return x >= left && x < left + 40 && y >= 100 && y < 140;
  }
  Components square(int left) const {
    return mask_.make([&](int x, int y, int) { return 255 * inSquare(4 * x, 4 * y, left); });
  }
  static Components squareOn(const Video& video, int left, int component) {
    return video.make([&](int x, int y, int c) {
      const bool inside = c == component && inSquare(x * video.across(c), y * video.down(c), left);
      return video.highest() * (c == 3 ? 1 : inside ? 0.6 : 0.85);
    });
  }

  const Video grey_{"GRAY8", 320, 240};
  const Video mask_{"GRAY8", 80, 60};
  Random random_{1};
};

TEST_F(MaskSmoothing, LeavesAFifthOfTheFlickerOnAStillAndNoisyPicture) {
  const auto flicker = [&](const std::string& properties) {
    Random random(1);
    Smoothed element(grey_, mask_, properties);
    double sum = 0;
    std::optional<Samples> before;
    for (int i = 0; i < 40; ++i) {
      const Samples now =
          element.next(grey_.make([&](int, int, int) { return 240 + random.real(-5, 5); }),
                       disc(20 + random.real(-1.5, 1.5)));
      for (std::size_t at = 0; before && at < now.values.size(); ++at)
        sum += std::abs(now.values[at] - before->values[at]);
      before = now;
    }
    return sum;
  };
  EXPECT_LE(flicker("mask-smoothing=0.25"), flicker("") / 5);
}

TEST_F(MaskSmoothing, IsAnExponentialAverageThatArrives) {
  for (const bool repeated : {true, false}) {
    Smoothed element(grey_, mask_, "mask-smoothing=0.2");
    const Components white = grey_.make([](int, int, int) { return 255; });
    EXPECT_EQ(element.next(white, flat(0)).highest(), 0);
    for (int i = 1; i < 20; ++i) {
      const Samples weights =
          element.next(white, repeated || i == 1 ? std::optional(flat(255)) : std::nullopt);
      const double left = 255 * std::exp(-i / 25.0 / 0.2);
      EXPECT_NEAR(weights.at(99, 99), left < 16 ? 255 : 255 - left, 0.55) << i;
    }
  }
}

TEST_F(MaskSmoothing, CoversWhatMovesOnTheVeryFrameInEveryFormatAndColour) {
  for (const std::string& format : allFormats()) {
    const Video video(format, 320, 240);
    const int component = GST_VIDEO_INFO_IS_GRAY(&video.info()) ? 0 : random_.between(0, 2);
    const MaskElement plain(video, mask_, "sigma=5");
    const MaskElement smoothed(video, mask_, "sigma=5 mask-smoothing=1");
    int frame = 0;
    for (const int left : {20, 24, 36, 100}) {
      for (const MaskElement* element : {&plain, &smoothed}) {
        element->pushMask(at(mask_.pack(square(left)), frame * GST_SECOND / 25));
        element->pushFrame(
            at(video.pack(squareOn(video, left, component)), frame * GST_SECOND / 25));
      }
      ++frame;
      ASSERT_EQ(
          largestDifference(video.unpack(smoothed.pull().get()), video.unpack(plain.pull().get())),
          0)
          << format << ", component " << component << ", at " << left;
    }
  }
}

TEST_F(MaskSmoothing, CoversAPatternThatMovesOverAGreyOfTheSameMean) {
  for (const int side : {1, 2, 4, 8}) {
    const MaskElement element(grey_, mask_, "mode=fill fill-color=0xff808080 mask-smoothing=0.25");
    int frame = 0;
    for (const int left : {20, 24, 36, 100}) {
      const Components picture = grey_.make([&](int x, int y, int) {
        return !inSquare(x, y, left) ? 128 : (x / side + y / side) % 2 == 0 ? 28 : 228;
      });
      const Components around = mask_.make([&](int x, int y, int) {
        return 255 * (4 * x >= left - 4 && 4 * x < left + 44 && y >= 24 && y < 36);
      });
      element.pushMask(at(mask_.pack(around), frame * GST_SECOND / 25));
      element.pushFrame(at(grey_.pack(picture), frame++ * GST_SECOND / 25));
      EXPECT_EQ(largestDifference(grey_.unpack(element.pull().get())[0], Samples(320, 240, 1, 128)),
                0)
          << side << " at " << left;
    }
  }
}

TEST_F(MaskSmoothing, ASlowerMaskFollowsWhatHasMovedSinceTheLast) {
  Smoothed element(grey_, mask_, "mask-smoothing=1");
  element.next(squareOn(grey_, 20, 0), square(20));
  element.next(squareOn(grey_, 100, 0), {});
  const Samples weights = element.next(squareOn(grey_, 100, 0), square(100));
  EXPECT_EQ(weights.at(40, 120), 0);
  EXPECT_EQ(weights.at(120, 120), 255);
}

TEST_F(MaskSmoothing, FollowsACutAlsoWhereTheTwoScenesLookAlike) {
  Smoothed element(grey_, mask_, "mask-smoothing=1");
  element.next(grey_.make([](int, int, int) { return 255; }), flat(0));
  EXPECT_EQ(element.next(grey_.make([](int x, int, int) { return x < 200 ? 100 : 255; }), flat(255))
                .lowest(),
            255);
}

}  // namespace
}  // namespace xbin::test
