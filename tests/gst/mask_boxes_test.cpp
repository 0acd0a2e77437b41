// These tests check which boxes each frame of xbinomialmask gets from its two pads.
#include "gst/mask_element.hpp"
#include "gst/secret.hpp"

namespace xbin::test {
namespace {

class MaskBoxes : public testing::Test, protected Secret {
 protected:
  /// Returns a buffer for the mask pad. It is white, so that it would show if its pixels were read.
  BufferPtr small(GstClockTime time, bool detected) const {
    BufferPtr buffer = at(small_.pack(small_.make([](int, int, int) { return 255; })), time);
    if (detected)
      gst_buffer_add_video_region_of_interest_meta(buffer.get(), "face", 10, 20, 16, 32);
    return buffer;
  }

  /// Returns a letter for each of ten frames, of which the sixth has the box: b for bare, c for
  /// covered.
  std::string run(const std::string& properties, bool onMask) const {
    const MaskElement element(video(), small_, hide_ + properties);
    for (int i = 0; i < 10; ++i) {
      element.pushFrame(i == 5 && !onMask ? detected(i * 40 * GST_MSECOND)
                                          : frame(i * 40 * GST_MSECOND));
      element.pushMask(small(i * 40 * GST_MSECOND, i == 5 && onMask));
    }
    std::string letters;
    for (const BufferPtr& out : element.finish()) letters += shows(out.get()) ? 'b' : 'c';
    return letters;
  }

  const Video small_{"RGB", 80, 120};
  const std::string hide_ = "roi-types=face region-sigma=0.15 on-no-detection=pass ";
};

TEST_F(MaskBoxes, AreScaledToTheFrame) {
  const MaskElement element(video(), small_, hide_);
  element.pushMask(small(0, true));
  element.pushFrame(frame(0));
  EXPECT_EQ(largestDifference(video().unpack(element.pull().get()),
                              video().unpack(Element(video(), hide_).push(detected()).get())),
            0);
}

TEST_F(MaskBoxes, OfALetterboxedCopyCountFromItsPicture) {
  const Video square("RGB", 80, 80);
  const MaskElement element(video(), square, hide_ + "mask-fit=letterbox");
  BufferPtr copy = at(square.pack(square.make([](int, int, int) { return 0; })), 0);
  gst_buffer_add_video_region_of_interest_meta(copy.get(), "face", 10, 20, 16, 16);
  element.pushMask(std::move(copy));
  element.pushFrame(frame(0));
  EXPECT_EQ(largestDifference(video().unpack(element.pull().get()),
                              video().unpack(Element(video(), hide_).push(detected()).get())),
            0);
}

TEST_F(MaskBoxes, OfACopyThatMayHaveBordersCountBothWays) {
  const Video square("RGB", 80, 80);
  const Components in = video().unpack(frame().get());
  for (const std::string invert : {"false", "true"}) {
    const std::string properties = "mode=fill region-invert=" + invert;
    const MaskElement element(video(), square, properties + " roi-types=face");
    BufferPtr copy =
        at(square.pack(square.make([](int, int y, int) { return y >= 10 && y < 70 ? 99 : 0; })), 0);
    gst_buffer_add_video_region_of_interest_meta(copy.get(), "face", 10, 20, 16, 16);
    element.pushMask(std::move(copy));
    element.pushFrame(frame(0));
    // The box covers the rows 40 to 104 if the detector's input is letterboxed, and 60 to 108 if it
    // is stretched.
    const std::string regions = invert == "true" ? "40,60,64,44" : "40,40,64,68";
    EXPECT_EQ(largestDifference(video().unpack(element.pull().get()),
                                filtered(video(), properties + " regions=" + regions, in)),
              0)
        << invert;
  }
}

TEST_F(MaskBoxes, OfAFrameThatIsTooLateToShowAreHeldToo) {
  for (const bool qos : {true, false}) {
    const MaskElement element(video(), small_, hide_ + "region-hold=1 qos=" + std::to_string(qos));
    gst_harness_push_upstream_event(
        element.harness(), gst_event_new_qos(GST_QOS_TYPE_UNDERFLOW, 2, 50 * GST_MSECOND, 0));
    for (int i = 0; i < 4; ++i) {
      element.pushMask(small(i * 40 * GST_MSECOND, i == 1));
      element.pushFrame(frame(i * 40 * GST_MSECOND));
    }
    const std::vector<BufferPtr> out = element.finish();
    ASSERT_EQ(out.size(), qos ? 2U : 4U);
    EXPECT_EQ(statOf(element.element(), "frames"), out.size());
    GstBuffer* third = out[out.size() - 2].get();
    EXPECT_EQ(GST_BUFFER_IS_DISCONT(third), qos);
    EXPECT_FALSE(shows(third));
    EXPECT_TRUE(shows(out.back().get()));
  }
}

TEST_F(MaskBoxes, OfEitherPadLeadAndAreHeld) {
  for (const bool onMask : {false, true}) {
    EXPECT_EQ(run("", onMask), "bbbbbcbbbb");
    EXPECT_EQ(run("region-lead-time=0.08", onMask), "bbbcccbbbb");
    EXPECT_EQ(run("region-lead-time=0.1 region-hold=1", onMask), "bbbccccbbb");
    EXPECT_EQ(run("region-lead-time=10", onMask), "ccccccbbbb");
    EXPECT_EQ(run("on-no-detection=filter", onMask), "cccccccccc");
    EXPECT_EQ(run("on-no-detection=auto", onMask), "ccccccbbbb");
  }
}

TEST_F(MaskBoxes, OfAMaskBetweenTwoFramesAreHeldToo) {
  for (const bool holds : {false, true}) {
    const MaskElement element(video(), small_, hide_ + (holds ? "region-hold-time=1" : ""));
    element.pushMask(small(20 * GST_MSECOND, true));
    element.pushMask(small(40 * GST_MSECOND, false));
    element.pushFrame(frame(40 * GST_MSECOND));
    EXPECT_EQ(shows(element.pull().get()), !holds);
  }
}

TEST_F(MaskBoxes, WithoutAMaskTheFrameIsOneBoxWhateverElseIsSet) {
  const MaskElement element(video(), small_,
                            hide_ + "sigma=0 region-invert=true region-shape=ellipse");
  element.endMasks();
  element.pushFrame(detected(0));
  const Samples luma = video().unpack(element.finish().at(0).get()).at(0);
  EXPECT_LE(luma.highest() - luma.lowest(), 2);
}

}  // namespace
}  // namespace xbin::test
