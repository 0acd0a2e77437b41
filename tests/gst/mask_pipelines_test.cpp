// These tests run xbinomialmask among real elements: behind a tee, and in live pipelines.
#include <atomic>

#include "gst/watched.hpp"

namespace xbin::test {
namespace {

/// An ordinary queue holds three frames of 1920x1080.
const std::string kQueue = "queue max-size-buffers=3 ! ";

TEST(MaskPipelines, NothingDeadlocksBehindATee) {
  for (const std::string branch :
       {"", "videorate ! video/x-raw,framerate=1/3 ! ", "videorate ! video/x-raw,framerate=90/1 ! ",
        "videoscale ! video/x-raw,width=16 ! videoconvert ! video/x-raw,format=NV12 ! ",
        "identity drop-probability=0.9 ! "}) {
    for (const std::string lead : {"0", "0.5", "10"}) {
      for (const std::string& queue : {kQueue, std::string()}) {
        Watched run(source(400) + "tee name=t t. ! " + queue + "x.sink t. ! " + kQueue + branch +
                    "x.mask" + kElement + "roi-types=face region-lead-time=" + lead +
                    " ! fakesink");
        ASSERT_EQ(run.finish(), "") << branch << lead;
        EXPECT_EQ(run.seen().size(), 400U) << branch << lead;
      }
    }
  }
}

TEST(MaskPipelines, MasksThatAreDroppedWithoutAWordAreWaitedForOnlySoLong) {
  // The first gap is within what the element holds, and the second is not.
  for (const int every : {50, 1000}) {
    Watched run(source(120) + "tee name=t t. ! " + kQueue + "x.sink t. ! " + kQueue + "x.mask" +
                kElement + "! fakesink");
    gst_pad_add_probe(
        run.pad("x", "mask"), GST_PAD_PROBE_TYPE_BUFFER,
        [](GstPad*, GstPadProbeInfo* info, gpointer period) {
          return GST_BUFFER_OFFSET(info->data) % GPOINTER_TO_INT(period) == 0 ? GST_PAD_PROBE_OK
                                                                              : GST_PAD_PROBE_DROP;
        },
        GINT_TO_POINTER(every), nullptr);
    EXPECT_EQ(run.finish(), "");
    EXPECT_EQ(run.count(0), 120);
    EXPECT_EQ(run.warnings().size(), every == 50 ? 0U : 1U);
  }
}

TEST(MaskPipelines, ASourceChangesItsSizeBehindATeeAndALead) {
  Watched run("concat name=c ! tee name=t t. ! " + kQueue + "x.sink t. ! " + kQueue +
              "videorate ! x.mask " + source(40) + "c. " + source(40, "", 96) + "c." + kElement +
              "roi-types=face region-lead-time=1 ! fakesink");
  EXPECT_EQ(run.finish(), "");
  EXPECT_EQ(run.seen().size(), 80U);
}

TEST(MaskPipelines, ALeadDoesNotStarveASourceWithASmallPool) {
  Watched run(source(60) + "identity name=camera ! x.sink " + kBlack + "x.mask" + kElement +
              "roi-types=face region-lead-time=1 ! fakesink");
  run.answerAllocation("camera", "sink", [](GstQuery* query) {
    gst_query_add_allocation_pool(query, nullptr, 64 * 48 * 3, 2, 2);
  });
  EXPECT_EQ(run.finish(), "");
  EXPECT_EQ(run.count(255), 60);
}

TEST(MaskPipelines, FramesAreInTheMemoryThatDownstreamWants) {
  for (const std::string properties : {"", "roi-types=face region-lead-time=0.1"}) {
    Watched run(source(9) + "x.sink " + kBlack + "x.mask" + kElement + properties +
                " ! fakesink name=sink");
    run.answerAllocation("sink", "sink", [](GstQuery* query) {
      GstAllocationParams params;
      gst_allocation_params_init(&params);
      params.align = 4095;
      gst_query_add_allocation_param(query, nullptr, &params);
    });
    std::atomic<int> aligned = 0;
    run.watch("x", "src", [&](GstBuffer* buffer) {
      GstMapInfo map;
      gst_buffer_map(buffer, &map, GST_MAP_READ);
      aligned += reinterpret_cast<std::uintptr_t>(map.data) % 4096 == 0;
      gst_buffer_unmap(buffer, &map);
    });
    EXPECT_EQ(run.finish(), "");
    EXPECT_EQ(aligned, 9) << properties;
  }
}

TEST(MaskPipelines, WithoutAMaskEveryFrameIsFilteredWholeWithAWarning) {
  const std::string live = source(6, "is-live=true") + "x.sink ";
  // The mask pad is never linked, is linked to a branch that has no source, or is stalled.
  for (const std::string& start :
       {source(6) + "x.sink ", live, live + "queue ! x.mask",
        live + "appsrc is-live=true format=time ! x.mask", live + "appsrc format=time ! x.mask"}) {
    Watched run(start + kElement + "! fakesink sync=true");
    EXPECT_EQ(run.finish(), "") << start;
    EXPECT_EQ(run.count(0), 6) << start;
    EXPECT_EQ(run.warnings().size(), 1U) << start;
  }
}

TEST(MaskPipelines, AShortClipEndsThoughItsMasksHaveNoSource) {
  Watched run(source(6) + "x.sink queue ! x.mask" + kElement + "! fakesink");
  EXPECT_EQ(run.finish(), "");
  EXPECT_EQ(run.count(0), 6);
}

TEST(MaskPipelines, ALivePictureGoesOnWhenItsMasksStall) {
  Watched run(source(15, "is-live=true") + "x.sink " + kBlack + "identity name=stall ! x.mask" +
              kElement + "latency=100000000 ! fakesink sync=true");
  gst_pad_add_probe(
      run.pad("stall", "src"),
      static_cast<GstPadProbeType>(GST_PAD_PROBE_TYPE_BUFFER | GST_PAD_PROBE_TYPE_BLOCK),
      [](GstPad*, GstPadProbeInfo* info, gpointer) {
        return GST_BUFFER_OFFSET(info->data) == 0 ? GST_PAD_PROBE_PASS : GST_PAD_PROBE_OK;
      },
      nullptr, nullptr);
  EXPECT_EQ(run.finish(), "");
  EXPECT_EQ(run.seen().size(), 15U);
  EXPECT_EQ(run.seen().back().second, 255);
}

TEST(MaskPipelines, AFaultDownstreamIsAnError) {
  EXPECT_NE(
      Watched(source(1) + "x.sink " + kBlack + "x.mask" + kElement).finish().find("stream error"),
      std::string::npos);
}

}  // namespace
}  // namespace xbin::test
