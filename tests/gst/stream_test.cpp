// These tests check the element as a part of a live stream.
#include <gst/base/gstbasetransform.h>
#include <gst/controller/controller.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <thread>

#include "gst/expected.hpp"

namespace xbin::test {
namespace {

class Stream : public testing::Test {
 protected:
  BufferPtr frameAt(GstClockTime time) const {
    BufferPtr buffer = video_.pack(in_);
    GST_BUFFER_PTS(buffer.get()) = time;
    GST_BUFFER_DURATION(buffer.get()) = 40 * GST_MSECOND;
    return buffer;
  }

  Random random_{1};
  Video video_{"NV12", 64, 48};
  Components in_ = video_.noise(random_);
};

TEST_F(Stream, PropertiesHaveTheirDefaultsAndCanAllChangeWhilePlaying) {
  const Element element(video_, "");
  const std::vector<std::pair<const char*, const char*>> defaults = {{"mode", "blur"},
                                                                     {"sigma", "-1"},
                                                                     {"sigma-y", "-1"},
                                                                     {"angle", "0"},
                                                                     {"method", "auto"},
                                                                     {"degree", "3"},
                                                                     {"border", "normalize"},
                                                                     {"amount", "1"},
                                                                     {"threshold", "0"},
                                                                     {"denoise", "0"},
                                                                     {"gain", "1"},
                                                                     {"edge-source", "color"},
                                                                     {"edge-mask", "off"},
                                                                     {"alpha-mode", "straight"},
                                                                     {"regions", nullptr},
                                                                     {"roi-types", nullptr},
                                                                     {"region-shape", "rectangle"},
                                                                     {"region-margin", "0"},
                                                                     {"region-feather", "0"},
                                                                     {"region-sigma", "0"},
                                                                     {"region-hold", "0"},
                                                                     {"region-invert", "false"},
                                                                     {"region-hold-time", "0"},
                                                                     {"on-no-detection", "auto"},
                                                                     {"n-threads", "1"}};
  for (const auto& [name, text] : defaults) {
    const GParamSpec* spec =
        g_object_class_find_property(G_OBJECT_GET_CLASS(element.element()), name);
    ASSERT_NE(spec, nullptr) << name;
    EXPECT_TRUE(spec->flags & GST_PARAM_MUTABLE_PLAYING) << name;
    EXPECT_EQ((spec->flags & GST_PARAM_CONTROLLABLE) != 0, spec->value_type != G_TYPE_STRING)
        << name;
    GValue value = G_VALUE_INIT;
    g_object_get_property(G_OBJECT(element.element()), name, &value);
    gchar* actual = gst_value_serialize(&value);
    EXPECT_STREQ(actual, text) << name;
    g_free(actual);
    g_value_unset(&value);
  }
}

TEST_F(Stream, EveryMethodIsTheCores) {
  const Components exact =
      expectedOf(video_, in_, {{.sigmaX = 5, .sigmaY = 5, .border = Border::Normalize}});
  // The last two methods miss a step edge by 4.5 and 0.9 levels on each axis, before rounding.
  for (const auto& [method, levels] : {std::pair{"direct", 1.0},
                                       {"downsample", 1.0},
                                       {"recursive", 9.5},
                                       {"binomial degree=8", 2.3}}) {
    EXPECT_LE(
        largestDifference(filtered(video_, std::string("sigma=5 method=") + method, in_), exact),
        levels)
        << method;
  }
  const reference::Kernel box = reference::binomial(1, 7);
  EXPECT_LE(largestDifference(filtered(video_, "sigma=2 method=binomial degree=1", in_)[0],
                              reference::convolve(in_[0], box, box, Border::Normalize)),
            1);
}

TEST_F(Stream, OtherFormatsAndSeparateFieldsFailAtNegotiation) {
  for (const std::string kind :
       {"video/x-raw,format=RGB16", "video/x-raw,format=v210",
        "video/x-raw(format:Interlaced),format=I420,interlace-mode=alternate",
        "video/x-raw,format=I420,interlace-mode=fields"}) {
    const Element element(video_, "");
    GstCaps* caps = gst_caps_from_string((kind + ",width=48,height=8,framerate=25/1").c_str());
    gst_pad_push_event(element.harness()->srcpad, gst_event_new_caps(caps));
    gst_caps_unref(caps);
    EXPECT_EQ(gst_harness_push(element.harness(), gst_buffer_new_and_alloc(4096)),
              GST_FLOW_NOT_NEGOTIATED)
        << kind;
  }
}

TEST_F(Stream, TimestampsFlagsAndMetasComeOutAsTheyWentIn) {
  for (const bool shared : {false, true}) {
    BufferPtr in = frameAt(GST_SECOND);
    const guint flags = +GST_BUFFER_FLAG_MARKER | GST_BUFFER_FLAG_GAP | GST_BUFFER_FLAG_DISCONT |
                        GST_VIDEO_BUFFER_FLAG_TFF;
    GST_BUFFER_FLAG_SET(in.get(), flags);
    GST_BUFFER_OFFSET(in.get()) = 7;
    gst_buffer_add_video_region_of_interest_meta(in.get(), "face", 1, 2, 3, 4)->id = 9;
    gst_buffer_add_video_affine_transformation_meta(in.get());
    GstVideoCropMeta* crop = gst_buffer_add_video_crop_meta(in.get());
    *crop = {crop->meta, 2, 2, 10, 12};
    const BufferPtr other(shared ? gst_buffer_ref(in.get()) : nullptr);

    const BufferPtr out = Element(video_, "").push(std::move(in));
    EXPECT_EQ(GST_BUFFER_PTS(out.get()), GST_SECOND);
    EXPECT_EQ(GST_BUFFER_DURATION(out.get()), 40 * GST_MSECOND);
    EXPECT_EQ(GST_BUFFER_OFFSET(out.get()), 7U);
    EXPECT_EQ(GST_BUFFER_FLAGS(out.get()) & flags, flags);
    const auto* face = gst_buffer_get_video_region_of_interest_meta_id(out.get(), 9);
    ASSERT_NE(face, nullptr);
    EXPECT_EQ(face->h, 4U);
    EXPECT_NE(gst_buffer_get_video_affine_transformation_meta(out.get()), nullptr);
    ASSERT_NE(gst_buffer_get_video_crop_meta(out.get()), nullptr);
    EXPECT_EQ(gst_buffer_get_video_crop_meta(out.get())->height, 12U);
  }
}

TEST_F(Stream, FiltersTheVisiblePartOfALargerFrame) {
  const Video visible("NV12", 40, 30);
  const auto part = [&](const Components& whole, int left, int top) {
    return visible.make([&](int x, int y, int c) {
      return whole[c].at(x + left / visible.across(c), y + top / visible.down(c));
    });
  };
  for (const bool shared : {false, true}) {
    BufferPtr in = video_.packPadded(in_, 0);
    GstVideoCropMeta* crop = gst_buffer_add_video_crop_meta(in.get());
    *crop = {crop->meta, 10, 6, 40, 30};
    const BufferPtr other(shared ? gst_buffer_ref(in.get()) : nullptr);
    const BufferPtr out = Element(visible, "").push(std::move(in));
    ASSERT_NE(gst_buffer_get_video_crop_meta(out.get()), nullptr);
    EXPECT_EQ(largestDifference(part(video_.unpack(out.get()), 10, 6),
                                filtered(visible, "", part(in_, 10, 6))),
              0);
    EXPECT_TRUE(!shared || largestDifference(video_.unpack(other.get()), in_) == 0);
  }
  // Without a crop meta, the visible part is at the top left.
  const BufferPtr out = Element(visible, "").push(video_.packPadded(in_, 0));
  EXPECT_EQ(largestDifference(visible.unpack(out.get()), filtered(visible, "", part(in_, 0, 0))),
            0);
}

TEST_F(Stream, DoesNotOfferToTakeCropMeta) {
  Element element(video_, "");
  element.filter(in_);
  GstCaps* caps = gst_caps_from_string(video_.caps().c_str());
  GstQuery* query = gst_query_new_allocation(caps, TRUE);
  ASSERT_TRUE(gst_pad_peer_query(element.harness()->srcpad, query));
  EXPECT_TRUE(gst_query_find_allocation_meta(query, GST_VIDEO_META_API_TYPE, nullptr));
  EXPECT_FALSE(gst_query_find_allocation_meta(query, GST_VIDEO_CROP_META_API_TYPE, nullptr));
  gst_query_unref(query);
  gst_caps_unref(caps);
}

TEST_F(Stream, AsksUpstreamForTheBuffersThatDownstreamHolds) {
  Element element(video_, "");
  const auto holdEight = [](GstPad*, GstPadProbeInfo* info, gpointer) {
    GstQuery* query = GST_PAD_PROBE_INFO_QUERY(info);
    if (GST_QUERY_TYPE(query) != GST_QUERY_ALLOCATION) return GST_PAD_PROBE_OK;
    gst_query_add_allocation_pool(query, nullptr, 64 * 48 * 3 / 2, 8, 0);
    return GST_PAD_PROBE_HANDLED;
  };
  gst_pad_add_probe(element.harness()->sinkpad, GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM, holdEight,
                    nullptr, nullptr);
  gst_pad_mark_reconfigure(GST_PAD_PEER(element.harness()->sinkpad));
  element.filter(in_);
  GstCaps* caps = gst_caps_from_string(video_.caps().c_str());
  GstQuery* query = gst_query_new_allocation(caps, TRUE);
  ASSERT_TRUE(gst_pad_peer_query(element.harness()->srcpad, query));
  guint least = 0;
  gst_query_parse_nth_allocation_pool(query, 0, nullptr, nullptr, &least, nullptr);
  EXPECT_EQ(least, 8U);
  gst_query_unref(query);
  gst_caps_unref(caps);
}

TEST_F(Stream, PassesThroughBuffersThatComeWithoutCaps) {
  GstHarness* harness = gst_harness_new_parse("xbinomial sigma=0");
  GstSegment segment;
  gst_segment_init(&segment, GST_FORMAT_TIME);
  gst_harness_push_event(harness, gst_event_new_segment(&segment));
  EXPECT_EQ(gst_harness_push(harness, video_.packPadded(in_, 0).release()), GST_FLOW_OK);
  gst_harness_teardown(harness);
}

TEST_F(Stream, InterlacedChromaWithoutItsSpareRowStaysInsideItsPlane) {
  // The buffer is laid out as a progressive frame, with three rows of chroma rather than four.
  const Video layout("I420", 16, 6);
  const Components flat = layout.make([](int, int, int c) { return 60 + 60 * c; });
  Element element(Video("I420", 16, 6, ",interlace-mode=interleaved"), "");
  gst_harness_add_propose_allocation_meta(element.harness(), GST_VIDEO_META_API_TYPE, nullptr);
  gst_pad_mark_reconfigure(GST_PAD_PEER(element.harness()->sinkpad));
  EXPECT_EQ(largestDifference(layout.unpack(element.push(layout.packPadded(flat, 0)).get()), flat),
            0);
}

TEST_F(Stream, LeavesReadOnlyMemoryAloneAndReusesItsOutputBuffers) {
  Element element(video_, "");
  const BufferPtr original = video_.pack(in_);
  std::vector<const GstMemory*> outputs;
  for (int frame = 0; frame < 3; ++frame) {
    // The copy is a writable buffer whose memory is shared.
    const BufferPtr out = element.push(BufferPtr(gst_buffer_copy(original.get())));
    EXPECT_LE(largestDifference(video_.unpack(out.get()), expectedOf(video_, in_, {})), 1);
    EXPECT_NE(out->pool, nullptr);
    outputs.push_back(gst_buffer_peek_memory(out.get(), 0));
  }
  EXPECT_EQ(outputs[1], outputs[2]);
  EXPECT_EQ(largestDifference(video_.unpack(original.get()), in_), 0);
}

TEST_F(Stream, AFrameThatCannotBeFilteredIsAnErrorAndGoesNoFurther) {
  const std::vector<std::pair<void (*)(GstBuffer*), const char*>> faults = {
      {[](GstBuffer* buffer) {
         gst_buffer_remove_meta(buffer, &gst_buffer_get_video_meta(buffer)->meta);
         gst_buffer_set_size(buffer, 100);
       },
       "a buffer of 100 bytes"},
      {[](GstBuffer* buffer) { gst_buffer_get_video_meta(buffer)->stride[1] = 640; },
       "does not fit"},
      {[](GstBuffer* buffer) { gst_buffer_get_video_meta(buffer)->stride[0] = 8; },
       "a stride of 8"},
      {[](GstBuffer* buffer) { gst_buffer_get_video_meta(buffer)->height = 8; }, "a smaller size"}};
  for (const auto& [spoil, message] : faults) {
    Element element(video_, "");
    BufferPtr buffer = video_.packPadded(in_, 0);
    spoil(buffer.get());
    EXPECT_EQ(element.push(std::move(buffer)), nullptr);
    EXPECT_NE(element.error().find(message), std::string::npos) << message;
  }
}

TEST_F(Stream, NeutralSettingsGoToPassthroughAndBack) {
  Element element(video_, "sigma=0");
  const auto passes = [&] {
    const BufferPtr in = video_.pack(in_);
    const BufferPtr out = element.push(BufferPtr(gst_buffer_ref(in.get())));
    const bool passthrough =
        gst_base_transform_is_passthrough(GST_BASE_TRANSFORM(element.element()));
    EXPECT_EQ(passthrough, out == in);
    EXPECT_EQ(passthrough, largestDifference(video_.unpack(out.get()), in_) == 0);
    return passthrough;
  };
  EXPECT_TRUE(passes());
  element.set("sigma", "3");
  EXPECT_FALSE(passes());
  element.set("mode", "sharpen");
  element.set("amount", "0");
  EXPECT_TRUE(passes());
  element.set("mode", "edge");
  element.set("sigma", "0");
  EXPECT_FALSE(passes());
}

TEST_F(Stream, SizeAndFormatMayChange) {
  Element element(video_, "");
  for (const Video& video :
       {Video("RGB", 33, 7), Video("P010_10LE", 385, 289), Video("YUY2", 5, 5)}) {
    element.setVideo(video);
    const Components in = video.noise(random_);
    EXPECT_LE(largestDifference(element.filter(in), expectedOf(video, in, {})), toleranceOf(video));
  }
}

TEST_F(Stream, MixedInterlacingFollowsEachBuffersFlag) {
  Element mixed(Video("NV12", 64, 48, ",interlace-mode=mixed"), "");
  BufferPtr flagged = video_.pack(in_);
  GST_BUFFER_FLAG_SET(flagged.get(), GST_VIDEO_BUFFER_FLAG_INTERLACED);
  EXPECT_EQ(
      largestDifference(video_.unpack(mixed.push(std::move(flagged)).get()),
                        filtered(Video("NV12", 64, 48, ",interlace-mode=interleaved"), "", in_)),
      0);
  EXPECT_EQ(largestDifference(mixed.filter(in_), filtered(video_, "", in_)), 0);
}

TEST_F(Stream, CurvesFollowStreamTimeAlsoOutOfPassthrough) {
  Element element(video_, "sigma=0");
  GstControlSource* curve = gst_interpolation_control_source_new();
  g_object_set(curve, "mode", GST_INTERPOLATION_MODE_LINEAR, nullptr);
  gst_timed_value_control_source_set(GST_TIMED_VALUE_CONTROL_SOURCE(curve), 10 * GST_SECOND, 0);
  gst_timed_value_control_source_set(GST_TIMED_VALUE_CONTROL_SOURCE(curve), 20 * GST_SECOND, 10);
  GstObject* object = GST_OBJECT(element.element());
  gst_object_add_control_binding(object,
                                 gst_direct_control_binding_new_absolute(object, "sigma", curve));
  gst_object_unref(curve);
  GstSegment segment;
  gst_segment_init(&segment, GST_FORMAT_TIME);
  segment.time = 10 * GST_SECOND;
  gst_harness_push_event(element.harness(), gst_event_new_segment(&segment));
  for (const int seconds : {0, 4, 7}) {
    EXPECT_EQ(largestDifference(video_.unpack(element.push(frameAt(seconds * GST_SECOND)).get()),
                                filtered(video_, "sigma=" + std::to_string(seconds), in_)),
              0);
  }
}

TEST_F(Stream, ARampOfSigmaHasNoJump) {
  const Video video("GRAY8", 300, 2);
  const Components step = video.make([](int x, int, int) { return x < 150 ? 0 : 255; });
  Element element(video, "");
  for (int i = 0; i <= 600; ++i) {
    const Params params = {.sigmaX = i * 0.05, .sigmaY = i * 0.05, .border = Border::Normalize};
    g_object_set(element.element(), "sigma", params.sigmaX, nullptr);
    // The true blur is smooth in sigma, so staying this near to it leaves no room for a jump.
    ASSERT_LE(largestDifference(element.filter(step), expectedOf(video, step, {params})), 0.8) << i;
  }
}

TEST_F(Stream, AddsNoLatencyAndDropsLateFrames) {
  Element element(video_, "");
  EXPECT_NE(element.push(frameAt(0)), nullptr);
  EXPECT_EQ(gst_harness_query_latency(element.harness()), 0U);
  gst_harness_push_upstream_event(element.harness(),
                                  gst_event_new_qos(GST_QOS_TYPE_UNDERFLOW, 2, GST_SECOND, 0));
  EXPECT_EQ(element.push(frameAt(40 * GST_MSECOND)), nullptr);
  EXPECT_NE(element.push(frameAt(5 * GST_SECOND)), nullptr);
}

TEST(Threads, PropertiesSetWhilePlayingTakeEffectWhole) {
  Random random(1);
  const Video video("I420", 400, 200);
  const Components in = video.noise(random);
  std::vector<Components> allowed = {in};
  for (const std::string mode : {"blur", "sharpen"}) {
    for (const std::string regions : {"", " regions=8,8,300,150"}) {
      allowed.push_back(filtered(video, "sigma=6 mode=" + mode + regions, in));
    }
  }
  Element element(video, "sigma=6");
  std::atomic<bool> done = false;
  std::thread setter([&] {
    for (Random choice(2); !done; std::this_thread::yield()) {
      element.set("sigma", choice.pick({"0", "6", "6"}));
      element.set("mode", choice.pick({"blur", "sharpen"}));
      element.set("regions", choice.pick({"", "8,8,300,150"}));
      element.set("n-threads", choice.pick({"0", "1", "4"}));
    }
  });
  for (int frame = 0; frame < 150; ++frame) {
    const Components out = element.filter(in);
    EXPECT_TRUE(std::any_of(allowed.begin(), allowed.end(), [&](const Components& one) {
      return largestDifference(out, one) == 0;
    }));
  }
  done = true;
  setter.join();
}

}  // namespace
}  // namespace xbin::test
