// These tests check that no face goes through uncovered without a warning or an error.
#include "gst/secret.hpp"

namespace xbin::test {
namespace {

constexpr GstClockTime kFrame = 40 * GST_MSECOND;

class Privacy : public testing::Test, protected Secret {
 protected:
  static bool showsAfter(Element& element, BufferPtr buffer) {
    return shows(element.push(std::move(buffer)).get());
  }

  static void expectOneWarning(const Element& element, const std::string& part) {
    const std::vector<std::string> warnings = element.warnings();
    ASSERT_EQ(warnings.size(), 1U) << part;
    EXPECT_NE(warnings[0].find(part), std::string::npos) << warnings[0];
  }

  static void end(const Element& element) {
    gst_harness_push_event(element.harness(), gst_event_new_eos());
  }

  static std::pair<guint64, guint64> statsOf(const Element& element) {
    return {statOf(element.element(), "frames"),
            statOf(element.element(), "frames-without-detection")};
  }

  const std::string hide_ = "roi-types=face region-sigma=0.15 ";
};

TEST_F(Privacy, TypesMayBeTypedAsAListOfAnyLanguage) {
  for (const char* types : {"[face]", "<face,plate>", "{face}", "['face','plate']", "plate|face",
                            "(\"plate\", \"face\")", "[\u201cface\u201d]", "plate\tface"}) {
    Element element(video(), hide_);
    element.set("roi-types", types);
    EXPECT_FALSE(showsAfter(element, detected())) << types;
  }
  Element element(video(), hide_);
  element.set("roi-types", "[license plate, person (adult)], car (red)");
  EXPECT_FALSE(showsAfter(element, detected(0, "license plate")));
  EXPECT_FALSE(showsAfter(element, detected(0, "car (red)")));
  EXPECT_TRUE(showsAfter(element, detected(0, "plate")));
}

TEST_F(Privacy, WithoutADetectionTheWholeFrameIsOneBox) {
  const std::string shape =
      " region-shape=ellipse region-margin=0.3 region-feather=9 regions=200,200,9,9 region-hold=1";
  Element element(video(), hide_ + "on-no-detection=filter" + shape);
  Element usual(video(), hide_ + "on-no-detection=pass" + shape);
  const Components whole = filtered(video(), "sigma=48", video().unpack(frame().get()));
  const auto result = [&](Element& which, BufferPtr in) {
    return video().unpack(which.push(std::move(in)).get());
  };
  EXPECT_EQ(largestDifference(result(element, frame()), whole), 0);
  EXPECT_EQ(largestDifference(result(element, detected()), result(usual, detected())), 0);
  EXPECT_EQ(largestDifference(result(element, frame()), result(usual, frame())), 0);
  EXPECT_EQ(largestDifference(result(element, detected(0, "cat")), whole), 0);
  EXPECT_EQ(largestDifference(result(element, detected(0, "face", 9000)), whole), 0);
  EXPECT_EQ(statsOf(element), (std::pair<guint64, guint64>{5, 3}));

  gst_element_set_state(element.element(), GST_STATE_READY);
  EXPECT_EQ(statsOf(element).first, 5U);
  gst_element_set_state(element.element(), GST_STATE_PLAYING);
  EXPECT_EQ(statsOf(element).first, 0U);
}

TEST_F(Privacy, ThatChoiceNeedsTypesAndNoInversion) {
  for (const std::string properties :
       {"regions=200,200,9,9", "roi-types=face regions=30,30,90,90 region-invert=true"}) {
    Element element(video(), "sigma=9 on-no-detection=filter " + properties);
    EXPECT_TRUE(showsAfter(element, frame())) << properties;
  }
}

TEST_F(Privacy, AHoldGoesByRunningTime) {
  struct Case {
    std::string properties;
    double rate;
    GstClockTime interval;  ///< The interval is zero for frames without timestamps.
    int held;
  };
  for (const Case& one : std::vector<Case>{{"", 1, kFrame, 10},
                                           {"", 1, 3 * kFrame, 3},
                                           {"", 1, kFrame / 4, 40},
                                           {"", 1, 0, 10},
                                           {"", -1, kFrame, 10},
                                           {"", 2, kFrame, 20},
                                           {"region-hold=12", 1, kFrame, 12},
                                           {"region-hold=4", 1, kFrame, 10}}) {
    Element element(video(), hide_ + "region-hold-time=0.4 " + one.properties);
    GstSegment segment;
    gst_segment_init(&segment, GST_FORMAT_TIME);
    segment.rate = one.rate;
    segment.stop = 100 * GST_SECOND;
    gst_harness_push_event(element.harness(), gst_event_new_segment(&segment));
    const auto timeOf = [&](int i) {
      return one.interval == 0 ? GST_CLOCK_TIME_NONE
             : one.rate < 0    ? 90 * GST_SECOND - i * one.interval
                               : i * one.interval;
    };
    element.push(detected(timeOf(0)));
    for (int i = 1; i <= one.held + 1; ++i)
      EXPECT_EQ(showsAfter(element, frame(timeOf(i))), i > one.held)
          << one.rate << " " << one.interval << " " << i;
  }
}

TEST_F(Privacy, AFrameThatQosDropsStillStartsAHold) {
  Element element(video(), hide_ + "region-hold-time=1");
  gst_harness_push_upstream_event(element.harness(),
                                  gst_event_new_qos(GST_QOS_TYPE_UNDERFLOW, 2, 4 * kFrame, 0));
  EXPECT_EQ(element.push(detected(kFrame)), nullptr);
  EXPECT_FALSE(showsAfter(element, frame(20 * kFrame)));
}

TEST_F(Privacy, APipelineThatSeesAFaceStaysSilent) {
  Element element(video(), hide_ + "regions=-5,-5,20,20");
  for (int i = 0; i < 30; ++i) element.push(detected(i * GST_SECOND, i == 4 ? "face" : "car"));
  end(element);
  EXPECT_EQ(element.warnings().size(), 0U);
}

TEST_F(Privacy, WarnsOnceIfNoBoxComes) {
  Element element(video(), hide_);
  for (int i = 0; i < 5; ++i) element.push(frame((100 + i) * GST_SECOND));
  EXPECT_EQ(element.warnings().size(), 0U);
  for (int i = 5; i < 20; ++i) element.push(frame((100 + i) * GST_SECOND));
  end(element);
  expectOneWarning(element, "whole frames are filtered");

  Element brief(video(), hide_);
  brief.push(frame());
  end(brief);
  expectOneWarning(brief, "No box");
}

TEST_F(Privacy, WarnsOnceOfOtherTypesAndNamesThem) {
  Element plural(video(), "roi-types=faces");
  for (int i = 0; i < 3; ++i) plural.push(detected());
  expectOneWarning(plural, "\"face\"");
  end(plural);
  EXPECT_EQ(plural.warnings().size(), 0U);

  Element other(video(), hide_);
  for (const char* type : {"person", "head"}) other.push(detected(0, type));
  end(other);
  expectOneWarning(other, "\"head\", \"person\"");
}

TEST_F(Privacy, WarnsOnceOfWhatLiesOutsideTheFrame) {
  Element boxes(video(), hide_);
  Element zones(video(), "regions=\"1,1,9,9;320,0,9,9\"");
  for (int i = 0; i < 3; ++i) {
    boxes.push(detected(0, "face", -64));
    zones.push(frame());
  }
  expectOneWarning(boxes, "-64,40 lies wholly outside the 320x240 frame");
  expectOneWarning(zones, "Shape 2");
}

TEST_F(Privacy, WarnsOfWhatHasNoArea) {
  Element zones(video(), "regions=\"1,1,9,9;20,20,0,9\"");
  for (int i = 0; i < 3; ++i) zones.push(frame());
  expectOneWarning(zones, "Shape 2 of regions has no area");

  Element boxes(video(), hide_);
  BufferPtr buffer = frame();
  gst_buffer_add_video_region_of_interest_meta(buffer.get(), "face", 20, 20, 0, 0);
  boxes.push(std::move(buffer));
  end(boxes);
  expectOneWarning(boxes, "No box");
}

TEST_F(Privacy, AWarningSaysWholeFramesOnlyWhereThatIsSo) {
  Element element(video(), hide_ + "on-no-detection=pass");
  element.push(detected(0, "face", -64));
  const std::vector<std::string> warnings = element.warnings();
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_EQ(warnings[0].find("whole frames"), std::string::npos) << warnings[0];
}

}  // namespace
}  // namespace xbin::test
