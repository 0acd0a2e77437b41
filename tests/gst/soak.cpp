// Runs 100,000 small frames through each element while its properties, caps and state change, and
// checks that memory stays flat and that no GStreamer object is left.
#include <malloc.h>

#include <iostream>

#include "gst/mask_element.hpp"

namespace xbin::test {
namespace {

constexpr int kRounds = 10;
constexpr int kFramesPerRound = 10000;

/// Returns the number of live objects, from GStreamer's leaks tracer.
guint liveObjects() {
  // A task's thread releases the task just after it has been joined, and the tracer frees what it
  // lists, so the thread must finish first.
  g_usleep(G_USEC_PER_SEC / 2);
  GList* tracers = gst_tracing_get_active_tracers();
  GstStructure* live = nullptr;
  g_signal_emit_by_name(tracers->data, "get-live-objects", &live);
  const guint count = gst_value_list_get_size(gst_structure_get_value(live, "live-objects-list"));
  gst_structure_free(live);
  g_list_free_full(tracers, gst_object_unref);
  return count;
}

void changeAProperty(const Element& element, Random& random) {
  using Choices = std::vector<const char*>;
  static const std::vector<std::pair<const char*, Choices>> kChanges = {
      {"mode", {"blur", "sharpen", "edge", "fill"}},
      {"sigma-y", {"-1", "-1", "0", "3"}},
      {"angle", {"0", "0", "35"}},
      {"method", {"auto", "binomial", "direct", "downsample", "recursive"}},
      {"border", {"normalize", "constant", "wrap", "reflect"}},
      {"edge-mask", {"off", "off", "protect"}},
      {"regions", {"", "", "3,3,20,20;10,10,50,9", "polygon(0 0, 90% 9, 40% 100%)"}},
      {"roi-types", {"", "face"}},
      {"region-hold", {"0", "5"}},
      {"region-hold-time", {"0", "0.3"}},
      {"on-no-detection", {"pass", "filter"}},
      {"region-feather", {"0", "4"}},
      {"region-invert", {"false", "true"}},
      {"n-threads", {"1", "0", "3"}}};
  const auto& [name, values] = kChanges[random.between(0, static_cast<int>(kChanges.size()) - 1)];
  element.set(name, values[random.between(0, static_cast<int>(values.size()) - 1)]);
  g_object_set(element.element(), "sigma", random.oneIn(5) ? 0.0 : random.real(0, 12), nullptr);
}

void restart(const Element& element, GstState through) {
  gst_element_set_state(element.element(), through);
  gst_element_set_state(element.element(), GST_STATE_PLAYING);
  gst_harness_push_event(element.harness(), gst_event_new_stream_start("again"));
  // This also empties the bus of its state changes.
  EXPECT_EQ(element.error(), "");
}

Video anyVideo(Random& random) {
  const int longest = random.oneIn(20) ? 320 : 64;
  return {allFormats()[random.between(0, static_cast<int>(allFormats().size()) - 1)],
          random.between(1, longest), random.between(1, longest)};
}

/// Returns a copy with a box. Every other copy has memory of its own.
BufferPtr copyOf(const BufferPtr& original, int i) {
  BufferPtr copy(i % 2 == 0 ? gst_buffer_copy(original.get())
                            : gst_buffer_copy_deep(original.get()));
  gst_buffer_add_video_region_of_interest_meta(copy.get(), "face", i % 30, 4, 12, 12);
  return copy;
}

/// A harness keeps every event until it is asked for it.
void dropEvents(GstHarness* harness) {
  while (GstEvent* event = gst_harness_try_pull_event(harness)) gst_event_unref(event);
  while (GstEvent* event = gst_harness_try_pull_upstream_event(harness)) gst_event_unref(event);
}

void runRound(Element& element, Random& random) {
  BufferPtr frame;
  for (int i = 0; i < kFramesPerRound; ++i) {
    if (i % 1000 == 500) restart(element, random.pick({GST_STATE_NULL, GST_STATE_READY}));
    if (i % 100 == 0) {
      const Video video = anyVideo(random);
      element.setVideo(video);
      frame = video.pack(video.noise(random));
    }
    if (i % 5 == 0) changeAProperty(element, random);
    ASSERT_NE(element.push(copyOf(frame, i)), nullptr) << element.error();
    dropEvents(element.harness());
  }
}

void flush(const MaskElement& element) {
  for (GstHarness* harness : {element.harness(), element.masks()}) {
    gst_harness_push_event(harness, gst_event_new_flush_start());
    gst_harness_push_event(harness, gst_event_new_flush_stop(TRUE));
  }
}

/// Some masks are missing and some frames come early, so flushes and restarts meet frames that are
/// still queued.
void runRound(MaskElement& element, Random& random) {
  constexpr GstClockTime kPeriod = GST_SECOND / 25;
  BufferPtr frame;
  BufferPtr mask;
  int sent = 0;
  for (int i = 0; i < kFramesPerRound; ++i) {
    if (i % 1000 == 500) restart(element, random.pick({GST_STATE_NULL, GST_STATE_READY}));
    if (i % 1000 == 800) flush(element);
    if (i % 100 == 0) {
      const Video video = anyVideo(random);
      element.setVideo(video);
      frame = video.pack(video.noise(random));
    }
    if (i % 50 == 0) {
      const Video video = anyVideo(random);
      gst_harness_push_event(element.masks(), gst_event_new_stream_start("masks"));
      element.setMask(video);
      mask = video.pack(video.noise(random));
      element.set("region-lead-time", random.pick({"0", "0.2"}));
      element.set("mask-timeout", random.pick({"0", "0.01"}));
    }
    if (i % 5 == 0) changeAProperty(element, random);
    if (!random.oneIn(3)) {
      ASSERT_EQ(element.pushMask(at(copyOf(mask, i), i * kPeriod)), GST_FLOW_OK);
    }
    ASSERT_EQ(element.pushFrame(at(copyOf(frame, i), i * kPeriod)), GST_FLOW_OK) << element.error();
    while (BufferPtr(gst_harness_try_pull(element.harness()))) ++sent;
    for (GstHarness* harness : {element.harness(), element.masks()}) dropEvents(harness);
  }
  element.endMasks();
  sent += static_cast<int>(element.finish().size());
  // Each of the 20 flushes and restarts may drop the few frames that are queued.
  EXPECT_GE(sent, kFramesPerRound - 20 * 15);
}

template <class Kind, class... Arguments>
void soak(const Arguments&... arguments) {
  Random random(1);
  // GStreamer keeps some objects for good from their first use on.
  {
    Kind element(arguments...);
    runRound(element, random);
  }
  const guint objectsBefore = liveObjects();
  std::vector<std::size_t> heap;
  {
    Kind element(arguments...);
    for (int round = 1; round <= kRounds; ++round) {
      runRound(element, random);
      // Scratch memory follows the largest recent frame, and would hide a slow leak.
      restart(element, GST_STATE_READY);
      heap.push_back((mallinfo2().uordblks + mallinfo2().hblkhd) >> 10);
      std::cout << round * kFramesPerRound << " frames: " << heap.back() << " KiB in use\n";
    }
  }
  const guint objectsAfter = liveObjects();
  std::cout << "GStreamer objects: " << objectsBefore << " before, " << objectsAfter << " after\n";
  EXPECT_EQ(objectsAfter, objectsBefore);
  EXPECT_LE(heap.back(), heap[1] + 256);
}

class Soak : public testing::Test {
 protected:
  static void SetUpTestSuite() { g_setenv("GST_TRACERS", "leaks", TRUE); }
  const Video first_{"NV12", 32, 32};
};

TEST_F(Soak, XBinomialStaysFlatAndLeaksNothing) { soak<Element>(first_, ""); }
TEST_F(Soak, XBinomialMaskStaysFlatAndLeaksNothing) { soak<MaskElement>(first_, first_, ""); }

}  // namespace
}  // namespace xbin::test
