// These tests check which mask each frame of xbinomialmask gets, and when the frame goes out.
#include <atomic>
#include <ctime>
#include <thread>

#include "gst/camera.hpp"
#include "gst/pairs.hpp"
#include "gst/secret.hpp"

namespace xbin::test {
namespace {

TEST_F(Pairs, AFrameTakesItsOwnMaskOrElseTheNewestBeforeIt) {
  for (const bool masksFirst : {false, true}) {
    start();
    const auto pushFrames = [&] {
      frames({0, 40 * kMs, 80 * kMs, 120 * kMs, 160 * kMs, 900 * kMs});
    };
    if (!masksFirst) pushFrames();
    mask(10, 3 * kMs);
    mask(20, 40 * kMs);
    mask(30, 90 * kMs);
    mask(40, 100 * kMs);
    mask(50, 163 * kMs);
    element_->endMasks();
    if (masksFirst) pushFrames();
    EXPECT_EQ(finish(), (Levels{kWhole, 20, 20, 40, 40, 50}));
    EXPECT_EQ(element_->warnings().size(), 0U);
    EXPECT_EQ(element_->pushMask(flat(mask_, 0)), GST_FLOW_EOS);
  }
}

TEST_F(Pairs, AFrameGoesOutAsSoonAsItsMaskIsCertain) {
  start();
  frames({0});
  mask(10, 0, 100 * kMs);
  EXPECT_EQ(pull(), 10);
  frames({80 * kMs});
  EXPECT_EQ(pull(), 10);
  // The next mask's time may have been rounded down, to before this one's end.
  frames({100 * kMs - 300000, 200 * kMs});
  mask(20, 100 * kMs - 300000);
  EXPECT_EQ(pull(), 20);
  gst_harness_push_event(element_->masks(), gst_event_new_gap(100 * kMs, 200 * kMs));
  EXPECT_EQ(pull(), 20);
}

TEST_F(Pairs, AnOldMaskTimesOutAndTheWholeFrameIsFiltered) {
  for (const bool invert : {false, true}) {
    start("mask-timeout=0.5 region-invert=" + std::to_string(invert));
    mask(55, 0, 100 * kMs);
    element_->endMasks();
    frames({600 * kMs, 601 * kMs, 7 * GST_SECOND});
    EXPECT_EQ(finish(), (Levels{invert ? 200 : 55, kWhole, kWhole}));
    const std::vector<std::string> warnings = element_->warnings();
    ASSERT_EQ(warnings.size(), 1U);
    EXPECT_NE(warnings[0].find("no valid mask"), std::string::npos);
  }
}

TEST_F(Pairs, AMaskOfBoxesMayHaveTimedOutBeforeAnyFrameTakesIt) {
  start("mask-timeout=0.5 roi-types=face");
  mask(55, 0, 100 * kMs);
  element_->endMasks();
  frames({GST_SECOND});
  EXPECT_EQ(finish(), (Levels{kWhole}));
}

TEST_F(Pairs, BuffersWithoutTimestampsGoByTheirRates) {
  start();
  element_->setMask(Video("GRAY8", 4, 4, ",framerate=25/2"));
  frames({kNone, kNone, kNone, kNone, kNone});
  for (const int level : {10, 20, 30}) mask(level, kNone);
  EXPECT_EQ(finish(), (Levels{10, 10, 20, 20, 30}));
}

TEST_F(Pairs, AMaskWithoutTimeOrRateHoldsFromNowOn) {
  start();
  for (const int level : {10, 20}) {
    mask(level, kNone);
    frames({1000 * kMs * level});
    EXPECT_EQ(pull(), level);
  }
}

TEST_F(Pairs, AMaskWithoutTimeOutlivesASeekToBeforeItCame) {
  start();
  frames({900 * kMs});
  mask(10, kNone);
  EXPECT_EQ(pull(), 10);
  flush(element_->harness());
  frames({0});
  EXPECT_EQ(pull(), 10);
}

TEST_F(Pairs, TheFirstOfManyMasksIsNotTakenForAStillImageAtASeek) {
  start();
  mask(10, 0, 40 * kMs);
  frames({0});
  EXPECT_EQ(pull(), 10);
  std::thread slowSource([&] {
    g_usleep(100000);
    mask(20, 40 * kMs, 40 * kMs);
    element_->endMasks();
  });
  flush(element_->harness());
  frames({0});
  slowSource.join();
  EXPECT_EQ(finish(), (Levels{kWhole}));
}

TEST_F(Pairs, CapsAndEventsKeepTheirPlacesAmongHeldFrames) {
  start();
  frames({0});
  gst_harness_push_event(element_->harness(), gst_event_new_gap(40 * kMs, 40 * kMs));
  const Video larger("GRAY8", 32, 16);
  element_->setVideo(larger);
  element_->pushFrame(at(flat(larger, 255), 80 * kMs));
  mask(10, 0);
  EXPECT_EQ(gst_buffer_get_size(element_->pull().get()), 64U);
  const Video deep("GRAY16_LE", 3, 9);
  element_->setMask(deep);
  element_->pushMask(at(flat(deep, 20 * 257), 80 * kMs));
  const Samples out = larger.unpack(element_->pull().get()).at(0);
  EXPECT_EQ(out.lowest(), 235);
  EXPECT_EQ(out.highest(), 235);
  std::string names;
  while (GstEvent* event = gst_harness_try_pull_event(element_->harness())) {
    names += std::string(GST_EVENT_TYPE_NAME(event)) + " ";
    gst_event_unref(event);
  }
  EXPECT_TRUE(names.starts_with("stream-start caps segment gap caps ")) << names;
}

TEST_F(Pairs, AStillMaskOutlivesAFlushAndAStreamOfThemDoesNot) {
  start();
  mask(10, 0);
  element_->endMasks();
  flush(element_->harness());
  frames({0});
  EXPECT_EQ(finish(), Levels{10});

  start();
  mask(10, 0);
  mask(20, 40 * kMs);
  frames({80 * kMs});
  flush(element_->harness());
  frames({0, 40 * kMs});
  flush(element_->masks());
  mask(30, 40 * kMs);
  EXPECT_EQ(finish(), (Levels{kWhole, 30}));
}

TEST_F(Pairs, APictureThatIsSoughtFirstWaitsForTheMasksToFollow) {
  start();
  mask(10, 0);
  mask(20, 40 * kMs, GST_SECOND);
  element_->endMasks();
  flush(element_->harness());
  std::thread seek([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
    flush(element_->masks());
    mask(30, 0, GST_SECOND);
  });
  frames({40 * kMs});
  EXPECT_EQ(pull(), 30);
  seek.join();
}

TEST_F(Pairs, ReversePlaybackPairsByRunningTime) {
  start();
  for (GstHarness* harness : {element_->harness(), element_->masks()}) flush(harness, -1);
  frames({960 * kMs, 920 * kMs, 880 * kMs, 840 * kMs});
  mask(20, 920 * kMs, 80 * kMs);
  mask(10, 840 * kMs, 80 * kMs);
  EXPECT_EQ(finish(), (Levels{20, 20, 10, 10}));
}

TEST_F(Pairs, ALiveFrameWaitsForItsMaskUntilTheDeadlineOnly) {
  start("latency=50000000", true);
  frames({0});
  mask(10, 0);
  EXPECT_EQ(pull(), 10);
  frames({40 * kMs});
  GstTestClock* clock = GST_TEST_CLOCK(GST_ELEMENT_CLOCK(element_->element()));
  while (gst_test_clock_get_next_entry_time(clock) != 90 * kMs) std::this_thread::yield();
  EXPECT_EQ(gst_harness_buffers_in_queue(element_->harness()), 0U);
  gst_test_clock_set_time(clock, GST_SECOND);
  gst_test_clock_crank(clock);
  EXPECT_EQ(pull(), 10);
}

TEST_F(Pairs, NoDeadlinePassesDuringAPause) {
  start("", true);
  GstTestClock* clock = GST_TEST_CLOCK(GST_ELEMENT_CLOCK(element_->element()));
  frames({40 * kMs});
  gst_test_clock_wait_for_next_pending_id(clock, nullptr);
  gst_element_set_state(element_->element(), GST_STATE_PAUSED);
  std::this_thread::sleep_for(std::chrono::milliseconds(50));
  EXPECT_EQ(gst_test_clock_peek_id_count(clock), 0U);
  gst_element_set_state(element_->element(), GST_STATE_PLAYING);
  while (gst_test_clock_peek_id_count(clock) == 0) std::this_thread::yield();
}

TEST_F(Pairs, AFileWaitsForLiveMasksUntilTheDeadline) {
  start();
  gst_harness_set_live(element_->masks(), TRUE);
  frames({40 * kMs, 3 * GST_SECOND});
  std::this_thread::sleep_for(std::chrono::milliseconds(50));
  mask(10, 0, 9 * GST_SECOND);
  EXPECT_EQ(finish(), (Levels{10, 10}));
}

TEST_F(Pairs, WaitingTakesNoProcessorTime) {
  for (const bool live : {false, true}) {
    start("", live);
    frames({GST_SECOND});
    const std::clock_t before = std::clock();
    std::this_thread::sleep_for(std::chrono::milliseconds(400));
    EXPECT_LT(std::clock() - before, CLOCKS_PER_SEC / 10);
  }
}

TEST_F(Pairs, TheLatencyIsTheSlowerBranchsAndTheLead) {
  start("region-lead-time=0.5 roi-types=face", true);
  gst_harness_set_upstream_latency(element_->harness(), 30 * kMs);
  gst_harness_set_upstream_latency(element_->masks(), 70 * kMs);
  EXPECT_EQ(gst_harness_query_latency(element_->harness()), 570 * kMs);
  element_->set("roi-types", "");
  EXPECT_EQ(gst_harness_query_latency(element_->harness()), 70 * kMs);
  element_->set("roi-types", "face");
  element_->set("region-lead-time", "0");
  EXPECT_EQ(gst_harness_query_latency(element_->harness()), 70 * kMs);
}

TEST_F(Pairs, MasksMayTakeFarLongerThanACameraCanBuffer) {
  start("", true);
  gst_pad_set_query_function(element_->harness()->srcpad,
                             [](GstPad*, GstObject*, GstQuery* query) -> gboolean {
                               if (GST_QUERY_TYPE(query) != GST_QUERY_LATENCY) return FALSE;
                               gst_query_set_latency(query, TRUE, 30 * kMs, 120 * kMs);
                               return TRUE;
                             });
  gst_harness_set_upstream_latency(element_->masks(), 3 * GST_SECOND);
  EXPECT_EQ(gst_harness_query_latency(element_->harness()), 3 * GST_SECOND);
}

TEST_F(Pairs, AnEndThatIsSentToTheElementComesAfterItsFrames) {
  start();
  frames({0});
  gst_element_send_event(element_->element(), gst_event_new_eos());
  std::this_thread::sleep_for(std::chrono::milliseconds(50));
  mask(10, 0);
  EXPECT_EQ(finish(), Levels{10});
}

TEST_F(Pairs, NeitherPadPilesUpWhileTheOtherIsSilent) {
  for (const bool masks : {false, true}) {
    start();
    std::atomic<int> taken = 0;
    std::thread source([&] {
      while (gst_harness_push(masks ? element_->masks() : element_->harness(),
                              at(flat(video_, 0), taken * 40 * kMs).release()) == GST_FLOW_OK)
        ++taken;
    });
    while (taken < 50) std::this_thread::yield();
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
    EXPECT_LE(taken, 53);
    gst_element_set_state(element_->element(), GST_STATE_NULL);
    source.join();
  }
}

TEST_F(Pairs, LiveMasksAreDroppedWhileThePictureStands) {
  start("", true);
  for (int i = 0; i <= 200; ++i) mask(i, i * 40 * kMs);
  frames({40 * kMs, 199 * 40 * kMs});
  EXPECT_EQ(finish(), (Levels{0, 199}));
}

TEST_F(Pairs, CamerasOnBothPadsGetTheirBuffersBackAtOnce) {
  for (const Lending lending : kLendings) {
    start("latency=2000000000", true);
    Camera picture(video_, lending);
    Camera masks(mask_, lending);
    const auto captureMasks = [&](int first, int end) {
      for (int i = first; i < end; ++i) {
        BufferPtr made = masks.capture(i, i * 40 * kMs);
        ASSERT_NE(made, nullptr) << "mask " << i;
        element_->pushMask(std::move(made));
      }
    };
    // Twenty masks wait for their frames, and then twenty frames for their masks.
    captureMasks(0, 20);
    Levels expected;
    for (int i = 0; i < 40; ++i) {
      BufferPtr frame = picture.capture(255, i * 40 * kMs);
      ASSERT_NE(frame, nullptr) << "frame " << i;
      element_->pushFrame(std::move(frame));
      expected.push_back(i);
    }
    captureMasks(20, 40);
    EXPECT_EQ(finish(), expected);
  }
}

TEST(Threads, MasksFramesFlushesAndPropertiesMayComeAtOnce) {
  const Secret secret;
  const Video mask("GRAY8", 8, 8);
  const BufferPtr white = mask.pack(mask.make([](int, int, int) { return 255; }));
  const MaskElement element(secret.video(), mask,
                            "sigma=9 region-sigma=0.15 on-no-detection=filter n-threads=2");
  std::atomic<bool> over = false;
  std::thread masks([&] {
    for (int i = 0; !over; ++i)
      element.pushMask(at(BufferPtr(gst_buffer_copy(white.get())), i % 500 * 30 * kMs));
    element.endMasks();
  });
  std::thread application([&] {
    for (int i = 0; !over; ++i) {
      element.set("region-lead-time", i % 2 == 0 ? "0.2" : "0");
      element.set("roi-types", i % 3 == 0 ? "face" : "");
      while (GstMessage* message = gst_bus_pop(GST_ELEMENT_BUS(element.element())))
        gst_message_unref(message);
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  });
  GstSegment segment;
  gst_segment_init(&segment, GST_FORMAT_TIME);
  for (int i = 0; i < 300; ++i) {
    if (i % 100 == 50) {
      for (GstEvent* event : {gst_event_new_flush_start(), gst_event_new_flush_stop(TRUE),
                              gst_event_new_segment(&segment)})
        gst_harness_push_event(element.harness(), event);
    }
    EXPECT_EQ(element.pushFrame(secret.frame(i * 40 * kMs)), GST_FLOW_OK);
  }
  const std::vector<BufferPtr> frames = element.finish();
  over = true;
  masks.join();
  application.join();
  EXPECT_GE(frames.size(), 50U);
  for (const BufferPtr& frame : frames) EXPECT_FALSE(Secret::shows(frame.get()));
}

}  // namespace
}  // namespace xbin::test
