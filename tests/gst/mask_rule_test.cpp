// These tests compare the rule that pairs frames and masks with a plain model, on seeded random
// streams.
#include <thread>

#include "gst/pairs.hpp"

namespace xbin::test {
namespace {

/// This holds frames, and masks that were made from some of them.
struct Streams {
  struct Mask {
    int madeFrom;
    GstClockTime time;
    GstClockTime duration;
  };
  std::vector<GstClockTime> frames;
  std::vector<Mask> masks;
  int rate;

  explicit Streams(Random& random) : rate(random.pick({10, 24, 30, 60, 120})) {
    const double period = random.pick({1.0, 1.001}) * GST_SECOND / rate;
    const double jitter = random.pick({0.0, std::min(4.0 * kMs, period / 6)});
    const double repeats = random.pick({0.0, 0.3});
    const double pauses = random.pick({0.0, 0.1});
    double even = random.real(5, 100) * kMs;
    for (int i = 0; i < 60; ++i, even += random.real(0, 1) < pauses ? 3 * period : period) {
      const bool repeat = i > 0 && random.real(0, 1) < repeats;
      frames.push_back(repeat ? frames.back() : std::llround(even + random.real(-jitter, jitter)));
    }

    // Times are rounded or truncated to the ticks of Matroska, MPEG-TS or QuickTime.
    const double tick = random.pick({1.0, 1e6, 1e9 / 90000, 1e9 / 600});
    const double half = random.pick({0.0, 0.5});
    const double skips = random.pick({0.0, 0.0, 0.6});
    const GstClockTime duration = random.pick({kNone, 1000 * kMs / rate});
    for (int i = 0; i < 60; ++i) {
      // Nothing could tell which of two frames with the same time a lone mask was made from.
      const bool repeat = i > 0 && frames[i] == frames[i - 1];
      if (repeat ? masks.empty() || masks.back().madeFrom != i - 1 : random.real(0, 1) < skips)
        continue;
      const double time = std::floor(static_cast<double>(frames[i]) / tick + half) * tick;
      masks.push_back({i, static_cast<GstClockTime>(time), duration});
    }
  }

  /// The model knows which frame each mask was made from, and reads no times.
  Levels expected(int without) const {
    Levels levels(frames.size(), without);
    for (const Mask& mask : masks)
      std::fill(levels.begin() + mask.madeFrom, levels.end(), mask.madeFrom);
    return levels;
  }
};

TEST_F(Pairs, EachFrameGetsTheLastMaskThatWasMadeFromItOrFromAnEarlierOne) {
  for (int seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const Streams streams(random);
    const bool timed = streams.masks.size() < streams.frames.size() || seed % 4 != 0;
    start();
    element_->setVideo(Video("GRAY8", 8, 8, ",framerate=" + std::to_string(streams.rate) + "/1"));
    // Either branch may be the slower one.
    const int slower = random.between(0, 2);
    std::thread masks([&] {
      for (const Streams::Mask& made : streams.masks) {
        if (slower == 0) std::this_thread::sleep_for(std::chrono::microseconds(50));
        timed ? mask(made.madeFrom, made.time, made.duration) : mask(made.madeFrom, kNone);
      }
      element_->endMasks();
    });
    for (const GstClockTime time : streams.frames) {
      if (slower == 1) std::this_thread::sleep_for(std::chrono::microseconds(50));
      frames({time});
    }
    masks.join();
    ASSERT_EQ(finish(), streams.expected(kWhole)) << "seed " << seed;
    ASSERT_EQ(statOf(element_->element(), "frames-with-late-mask"), 0U) << "seed " << seed;
    if (streams.masks.size() == streams.frames.size()) {
      ASSERT_EQ(element_->warnings(), std::vector<std::string>()) << "seed " << seed;
    }
  }
}

TEST_F(Pairs, WithoutARateTheNthMaskGoesWithTheNthFrame) {
  // A decoder gives the first frame of such a stream the time 0.
  for (const bool timedFrames : {false, true}) {
    start();
    element_->setVideo(Video("GRAY8", 8, 8, ",framerate=0/1"));
    timedFrames ? frames({23 * kMs, 523 * kMs, 533 * kMs}) : frames({0, kNone, kNone});
    mask(10, 0);
    for (const int level : {20, 30}) mask(level, kNone);
    EXPECT_EQ(finish(), (Levels{10, 20, 30}));
  }
}

TEST_F(Pairs, AMaskThatComesTwiceDoesNotShiftTheRest) {
  start();
  frames({0, 40 * kMs, 80 * kMs});
  mask(10, 0);
  for (const int i : {0, 1, 2}) mask(10 + 10 * i, i * 40 * kMs);
  EXPECT_EQ(finish(), (Levels{10, 20, 30}));
}

TEST_F(Pairs, MaskCapsNeedNoRate) {
  start();
  gst_harness_set_src_caps_str(element_->masks(), "video/x-raw,format=GRAY8,width=4,height=4");
  mask(10, 0);
  frames({0});
  EXPECT_EQ(finish(), Levels{10});
}

}  // namespace
}  // namespace xbin::test
