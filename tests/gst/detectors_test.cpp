// These tests follow boxes through real elements, including the boxes of GStreamer's own neural
// detectors.
#include <cmath>

#include "gst/pipeline.hpp"
#include "gst/secret.hpp"

#ifdef XBINOMIAL_ANALYTICS
#include <gst/analytics/analytics.h>
#endif

namespace xbin::test {
namespace {

class Detectors : public testing::Test, protected Secret {
 protected:
  struct Outcome {
    int frames = 0;
    int bare = 0;
    std::vector<std::string> warnings;
    BufferPtr last;
  };

  /// Sends frames through the elements, at ten a second.
  Outcome run(const std::string& elements, int count,
              const std::function<BufferPtr(int)>& frameAt) const {
    Outcome outcome;
    Pipeline pipeline(
        "appsrc name=source format=time "
        "caps=video/x-raw,format=I420,width=320,height=240,framerate=10/1 ! " +
        elements + " ! fakesink name=sink");
    pipeline.watch("sink", "sink", [&](GstBuffer* buffer) {
      ++outcome.frames;
      outcome.bare += shows(buffer);
      outcome.last.reset(gst_buffer_copy_deep(buffer));
    });
    pipeline.play();
    GstFlowReturn flow = GST_FLOW_OK;
    for (int i = 0; i < count; ++i) {
      const BufferPtr buffer = frameAt(i);
      GST_BUFFER_PTS(buffer.get()) = i * GST_SECOND / 10;
      GST_BUFFER_DURATION(buffer.get()) = GST_SECOND / 10;
      g_signal_emit_by_name(pipeline.element("source"), "push-buffer", buffer.get(), &flow);
    }
    g_signal_emit_by_name(pipeline.element("source"), "end-of-stream", &flow);
    EXPECT_EQ(pipeline.finish(), "") << elements;
    outcome.warnings = pipeline.warnings();
    return outcome;
  }

  const std::string hide_ = "xbinomial roi-types=face";
};

// Newer versions of GStreamer carry the box through some of these, which is as good.
// The widths leave no padding in a row, which could pass for the secret.
TEST_F(Detectors, AFrameWhoseBoxIsLostOnTheWayIsCoveredWhole) {
  for (const auto& [element, x] : std::vector<std::pair<std::string, int>>{
           {"videoflip video-direction=horiz", 40},
           {"videocrop left=16 ! video/x-raw,format=I420", 40},
           {"videobox left=-16", 40},
           {"compositor ! video/x-raw,format=I420", 40},
           {"deinterlace mode=interlaced", 40},
           {"videoscale ! video/x-raw,width=640,height=480", -5}}) {
    const auto frameAt = [&, x = x](int) {
      BufferPtr buffer = frame();
      gst_buffer_add_video_region_of_interest_meta(buffer.get(), "face", x, 40, 104 - x, 64);
      return buffer;
    };
    const Outcome passed = run(element + " ! " + hide_ + " on-no-detection=pass", 3, frameAt);
    EXPECT_EQ(passed.warnings.size(), passed.bare > 0 ? 1U : 0U) << element;
    const Outcome usual = run(element + " ! " + hide_, 3, frameAt);
    EXPECT_GT(usual.frames, 0) << element;
    EXPECT_EQ(usual.bare, 0) << element;
  }
}

TEST_F(Detectors, ABoxFindsItsObjectBetweenTheBordersThatAScalerAdds) {
  for (const std::string size : {"width=320,height=480", "width=640,height=240"}) {
    const Outcome outcome = run("videoscale ! video/x-raw,pixel-aspect-ratio=1/1," + size +
                                    " ! queue ! videoconvert ! " + hide_ + " mode=fill",
                                2, [&](int) { return detected(); });
    EXPECT_EQ(outcome.frames, 2) << size;
    EXPECT_EQ(outcome.bare, 0) << size;
    EXPECT_EQ(outcome.warnings.size(), 0U) << size;
  }
}

TEST_F(Detectors, AHoldByTimeSurvivesAChangeOfRate) {
  const auto frameAt = [&](int i) { return i % 4 == 0 ? detected() : frame(); };
  const std::string faster = "videorate ! video/x-raw,framerate=30/1 ! " + hide_;
  EXPECT_GT(run(faster + " region-hold=5", 12, frameAt).bare, 0);
  EXPECT_EQ(run(faster + " region-hold-time=0.5", 12, frameAt).bare, 0);
}

#ifdef XBINOMIAL_ANALYTICS

GstAnalyticsODMtd addObject(GstBuffer* buffer, const char* type, int x, int y, int width,
                            int height) {
  GstAnalyticsODMtd object;
  gst_analytics_relation_meta_add_od_mtd(gst_buffer_add_analytics_relation_meta(buffer),
                                         g_quark_from_string(type), x, y, width, height, 1,
                                         &object);
  return object;
}

TEST_F(Detectors, AnalyticsBoxesCountByTheirTypeOrClass) {
  const Outcome expected = run(hide_, 1, [&](int) { return detected(); });
  for (const bool classified : {false, true}) {
    const Outcome outcome = run(hide_, 1, [&](int) {
      BufferPtr buffer = frame();
      addObject(buffer.get(), "cat", 70, 70, 200, 100);
      const GstAnalyticsODMtd object =
          addObject(buffer.get(), classified ? "object" : "Face", 40, 40, 64, 64);
      GstAnalyticsClsMtd classes;
      gst_analytics_relation_meta_add_one_cls_mtd(
          object.meta, 1, g_quark_from_string(classified ? "face" : "adult"), &classes);
      gst_analytics_relation_meta_set_relation(object.meta, GST_ANALYTICS_REL_TYPE_RELATE_TO,
                                               object.id, classes.id);
      return buffer;
    });
    EXPECT_EQ(outcome.bare, 0);
    EXPECT_EQ(outcome.warnings.size(), 0U);
    EXPECT_EQ(
        largestDifference(video().unpack(outcome.last.get()), video().unpack(expected.last.get())),
        0);
  }
}

#if GST_CHECK_VERSION(1, 26, 0)

TEST_F(Detectors, AnAnalyticsBoxLiesWhereGStreamerDrawsIt) {
  if (!gst_registry_check_feature_version(gst_registry_get(), "objectdetectionoverlay", 1, 26, 0))
    GTEST_SKIP() << "This GStreamer has no objectdetectionoverlay.";
  const Components grey = video().make([](int, int, int) { return 128; });
  for (const float rotation : {0.0F, 0.6F, 2.0F}) {
    const auto frameAt = [&](int) {
      BufferPtr buffer = video().pack(grey);
      GstAnalyticsODMtd object;
      gst_analytics_relation_meta_add_oriented_od_mtd(
          gst_buffer_add_analytics_relation_meta(buffer.get()), g_quark_from_string("face"), 100,
          90, 120, 40, rotation, 1, &object);
      return buffer;
    };
    const auto luma = [&](const std::string& elements) {
      const BufferPtr last = run(elements, 1, frameAt).last;
      return (last ? video().unpack(last.get()) : grey)[0];
    };
    // The overlay fails to negotiate if appsrc asks it for memory before there are caps.
    const Samples drawn = luma("videoconvert ! objectdetectionoverlay draw-labels=false");
    // Edges of a flat frame are black.
    const Samples covered = luma(std::string("xbinomial roi-types=face mode=edge") +
                                 (rotation == 0 ? "" : " region-shape=ellipse"));
    const auto boundsOf = [](const Samples& image) {
      std::array bounds = {image.width, image.height, 0, 0};
      for (int y = 0; y < image.height; ++y) {
        for (int x = 0; x < image.width; ++x) {
          if (std::abs(image.at(x, y) - 128) > 30)
            bounds = {std::min(bounds[0], x), std::min(bounds[1], y), std::max(bounds[2], x),
                      std::max(bounds[3], y)};
        }
      }
      return bounds;
    };
    const std::array ours = boundsOf(covered);
    // The overlay's line is two pixels wide, and we round to whole chroma samples.
    for (int side = 0; side < 4; ++side)
      EXPECT_NEAR(ours[side], boundsOf(drawn)[side], 2) << rotation;
    EXPECT_EQ(covered.crop(ours[0], ours[1], ours[2] - ours[0], ours[3] - ours[1]).highest(), 16);
  }
}

#endif
#else

TEST_F(Detectors, ABuildWithoutAnalyticsCoversFramesThatHaveItsMetas) {
  // This stand-in has the name of the real meta, which is all that the element knows of it.
  std::array<const gchar*, 1> tags = {nullptr};
  const GType api = gst_meta_api_type_register("GstAnalyticsRelationMetaAPI", tags.data());
  const GstMetaInfo* info = gst_meta_register(
      api, "StandInMeta", sizeof(GstMeta),
      [](GstMeta*, gpointer, GstBuffer*) -> gboolean { return TRUE; }, nullptr, nullptr);
  Element element(video(), "roi-types=face");
  for (int i = 0; i < 2; ++i) {
    // A readable box says nothing about those in the meta that this build cannot read.
    BufferPtr buffer = detected(0, "face", 200);
    gst_buffer_add_meta(buffer.get(), info, nullptr);
    EXPECT_FALSE(shows(element.push(std::move(buffer)).get()));
  }
  const std::vector<std::string> warnings = element.warnings();
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_NE(warnings[0].find("gstreamer-analytics-1.0"), std::string::npos);
}

#endif

}  // namespace
}  // namespace xbin::test
