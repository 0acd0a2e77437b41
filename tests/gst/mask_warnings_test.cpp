// These tests check what xbinomialmask says and counts when frames go out without the mask that was
// meant for them.
#include <thread>

#include "gst/pairs.hpp"

namespace xbin::test {
namespace {

class MaskWarnings : public Pairs {
 protected:
  void framesFrom(int first, int end) const {
    for (int i = first; i < end; ++i) frames({i * 40 * kMs});
  }
  guint64 late() const { return statOf(element_->element(), "frames-with-late-mask"); }
  guint64 without() const { return statOf(element_->element(), "frames-without-mask"); }
};

TEST_F(MaskWarnings, LateMasksAreCountedAndNameALatencyThatWouldDo) {
  start("latency=20000000", true);
  GstTestClock* clock = GST_TEST_CLOCK(GST_ELEMENT_CLOCK(element_->element()));
  // Each mask comes 35 ms after its frame.
  for (int i = 0; i < 5; ++i) {
    frames({i * 40 * kMs});
    while (gst_test_clock_get_next_entry_time(clock) != (i * 40 + 20) * kMs)
      std::this_thread::yield();
    gst_test_clock_set_time(clock, (i * 40 + 35) * kMs);
    gst_test_clock_crank(clock);
    EXPECT_EQ(pull(), i == 0 ? kWhole : i - 1);
    mask(i, i * 40 * kMs);
  }
  mask(5, 200 * kMs);
  frames({200 * kMs});
  EXPECT_EQ(finish(), Levels{5});
  EXPECT_EQ(without(), 1U);
  EXPECT_EQ(late(), 4U);
  EXPECT_TRUE(isOneWith(element_->warnings(), "Set latency=60000000,"));
}

TEST_F(MaskWarnings, AMaskWithinTheDurationOfTheLastIsLate) {
  start();
  mask(10, 0, GST_SECOND);
  for (int i = 0; i < 3; ++i) {
    frames({i * 40 * kMs});
    EXPECT_EQ(pull(), 10);
  }
  mask(20, 40 * kMs, GST_SECOND);
  frames({120 * kMs});
  EXPECT_EQ(finish(), Levels{20});
  EXPECT_EQ(late(), 2U);
  EXPECT_TRUE(isOneWith(element_->warnings(), "no duration that reaches"));
}

TEST_F(MaskWarnings, MasksThatEndEarlyStayForASecondAndASingleOneForGood) {
  for (const int masks : {1, 2, 10, 70}) {
    start();
    std::thread source([&] {
      for (int i = 0; i < masks; ++i) mask(i, i * 40 * kMs);
      element_->endMasks();
    });
    framesFrom(0, 75);
    source.join();
    const Levels levels = finish();
    EXPECT_EQ(levels.at(34), std::min(masks - 1, 34));
    EXPECT_EQ(levels.back(), masks == 10 ? kWhole : masks - 1);
    // Both counters begin with the frame that comes a second after the last mask.
    EXPECT_EQ(without(), masks == 10 ? 40U : 0U);
    EXPECT_EQ(late(), masks == 2 ? 48U : 0U);
    EXPECT_TRUE(masks == 2 || masks == 10 ? isOneWith(element_->warnings(), "have stopped")
                                          : testing::AssertionResult(element_->warnings().empty()));
  }
}

TEST_F(MaskWarnings, TheLastMaskStaysIfMasksWereRareOrATimeoutSaysSo) {
  for (const auto& [properties, pause] :
       {std::pair("", 1200 * kMs), {"mask-timeout=60", 40 * kMs}}) {
    start(properties);
    std::thread source([&, pause = pause] {
      for (int i = 0; i < 4; ++i) mask(i, i * pause);
      element_->endMasks();
    });
    framesFrom(0, 300);
    source.join();
    EXPECT_EQ(finish().back(), 3) << properties;
    EXPECT_EQ(without(), 0U) << properties;
  }
}

TEST_F(MaskWarnings, LiveMasksThatStopAgainAreNoticedAsSoonAsTheFirstTime) {
  start("", true);
  for (const GstClockTime from : {0 * kMs, 9000 * kMs}) {
    gst_test_clock_set_time(GST_TEST_CLOCK(GST_ELEMENT_CLOCK(element_->element())),
                            20 * GST_SECOND);
    for (int i = 0; i < 3; ++i) {
      mask(i, from + i * 40 * kMs);
      frames({from + i * 40 * kMs});
      EXPECT_EQ(pull(), i);
    }
    frames({from + 1000 * kMs, from + 1200 * kMs});
    EXPECT_EQ(pull(), 2);
    EXPECT_EQ(pull(), kWhole);
  }
}

TEST_F(MaskWarnings, SparseMasksWithGapsHaveNotStopped) {
  start();
  for (int i = 0; i < 3; ++i) mask(i, i * 40 * kMs);
  gst_harness_push_event(element_->masks(), gst_event_new_gap(120 * kMs, 10 * GST_SECOND));
  framesFrom(0, 100);
  EXPECT_EQ(finish().back(), 2);
  EXPECT_EQ(element_->warnings().size(), 0U);
}

TEST_F(MaskWarnings, AFileWaitsOnForMasksThatStopButSaysSo) {
  start();
  mask(10, 0);
  mask(20, 40 * kMs);
  framesFrom(0, 3);
  std::vector<std::string> warnings;
  for (int i = 0; i < 300 && warnings.empty(); ++i, g_usleep(100000))
    warnings = element_->warnings();
  EXPECT_TRUE(isOneWith(warnings, "have stopped"));
  mask(30, 80 * kMs);
  EXPECT_EQ(finish(), (Levels{10, 20, 30}));
}

TEST_F(MaskWarnings, TimestampsInPlaceOfRunningTimesAreNamed) {
  start();
  GstSegment segment;
  gst_segment_init(&segment, GST_FORMAT_TIME);
  segment.start = 80 * kMs;
  gst_harness_push_event(element_->harness(), gst_event_new_segment(&segment));
  for (int i = 2; i < 6; ++i) mask(i, i * 40 * kMs);
  framesFrom(2, 6);
  finish();
  EXPECT_EQ(without(), 2U);
  EXPECT_TRUE(isOneWith(element_->warnings(), "80 ms later. Give each the running time"));
}

TEST_F(MaskWarnings, MasksThatASeekLeavesBehindCountOnceTheyBeginAnew) {
  for (const bool anew : {false, true}) {
    start();
    mask(10, 0);
    mask(20, 40 * kMs);
    flush(element_->harness());
    mask(30, 80 * kMs);
    if (anew) mask(40, 0);
    element_->endMasks();
    frames({0});
    EXPECT_EQ(pull(), anew ? 40 : kWhole);
    frames({80 * kMs});
    EXPECT_EQ(finish(), Levels{anew ? 40 : kWhole});
    EXPECT_TRUE(anew ? element_->warnings().empty() : isOneWith(element_->warnings(), "A seek"));
  }
}

TEST_F(MaskWarnings, ASeekCountsThoughItsStreamHasNotYetBegunAtTheOutput) {
  start();
  mask(10, 0);
  mask(20, 40 * kMs);
  // This frame waits for its mask, and the start of the next stream waits behind it.
  frames({200 * kMs});
  gst_harness_push_event(element_->harness(), gst_event_new_stream_start("next"));
  flush(element_->harness());
  mask(30, 80 * kMs);
  element_->endMasks();
  frames({80 * kMs});
  EXPECT_EQ(finish(), Levels{kWhole});
  EXPECT_TRUE(isOneWith(element_->warnings(), "A seek"));
}

}  // namespace
}  // namespace xbin::test
