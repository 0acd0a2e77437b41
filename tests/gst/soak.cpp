// Runs 100,000 small frames through the element while its properties, caps and state change, and
// checks that memory stays flat and that no GStreamer object is left.
#include <malloc.h>

#include <iostream>

#include "gst/element.hpp"

namespace xbin::test {
namespace {

constexpr int kRounds = 10;
constexpr int kFramesPerRound = 10000;

/// From GStreamer's leaks tracer.
guint liveObjects() {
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
      {"mode", {"blur", "sharpen", "edge"}},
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

void runRound(Element& element, Random& random) {
  BufferPtr frame;
  for (int i = 0; i < kFramesPerRound; ++i) {
    if (i % 1000 == 500) restart(element, random.pick({GST_STATE_NULL, GST_STATE_READY}));
    if (i % 100 == 0) {
      const int longest = random.oneIn(20) ? 320 : 64;
      const Video video(allFormats()[random.between(0, static_cast<int>(allFormats().size()) - 1)],
                        random.between(1, longest), random.between(1, longest));
      element.setVideo(video);
      frame = video.pack(video.noise(random));
    }
    if (i % 5 == 0) changeAProperty(element, random);
    BufferPtr buffer(i % 2 == 0 ? gst_buffer_copy(frame.get()) : gst_buffer_copy_deep(frame.get()));
    gst_buffer_add_video_region_of_interest_meta(buffer.get(), "face", i % 30, 4, 12, 12);
    ASSERT_NE(element.push(std::move(buffer)), nullptr) << element.error();
    // The harness keeps every event until it is asked for it.
    while (GstEvent* event = gst_harness_try_pull_event(element.harness())) gst_event_unref(event);
    while (GstEvent* event = gst_harness_try_pull_upstream_event(element.harness()))
      gst_event_unref(event);
  }
}

TEST(Soak, MemoryStaysFlatAndNothingLeaks) {
  g_setenv("GST_TRACERS", "leaks", TRUE);
  const Video first("NV12", 32, 32);
  Random random(1);
  // GStreamer keeps some objects for good from their first use on.
  filtered(first, "", first.noise(random));
  const guint objectsBefore = liveObjects();
  std::vector<std::size_t> heap;
  {
    Element element(first, "");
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

}  // namespace
}  // namespace xbin::test
