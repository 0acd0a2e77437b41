// These tests check how the element treats the memory and the timing of the elements around it.
#include <algorithm>
#include <array>
#include <atomic>
#include <filesystem>
#include <thread>

#include "gst/pipeline.hpp"

namespace xbin::test {
namespace {

const std::string kSource =
    "videotestsrc num-buffers=5 ! video/x-raw,format=NV12,width=320,height=240 ! ";

/// Before a tee, every buffer is shared, and what downstream wants does not reach the source.
const std::string kShared =
    "tee name=split split. ! queue ! fakesink split. ! queue ! identity drop-allocation=true ! ";

std::uintptr_t addressOf(GstBuffer* buffer) {
  GstMapInfo map;
  gst_buffer_map(buffer, &map, GST_MAP_READ);
  // From GStreamer 1.28 on, unmapping clears the address.
  const auto address = reinterpret_cast<std::uintptr_t>(map.data);
  gst_buffer_unmap(buffer, &map);
  return address;
}

struct Frames {
  int suited = 0;
  int inPlace = 0;
};

/// Counts the frames that leave the element `x` and satisfy `suits`, and those that leave in the
/// memory in which they came.
Frames count(Pipeline& pipeline, const std::function<bool(GstBuffer*)>& suits) {
  Frames frames;
  std::uintptr_t address = 0;
  pipeline.watch("x", "sink", [&](GstBuffer* buffer) { address = addressOf(buffer); });
  pipeline.watch("x", "src", [&](GstBuffer* buffer) {
    frames.suited += suits(buffer);
    frames.inPlace += addressOf(buffer) == address;
  });
  EXPECT_EQ(pipeline.finish(), "");
  return frames;
}

/// The second way gives the element writable buffers that were made without an allocation query.
const std::array<std::string, 3> kWays = {"", "identity drop-allocation=true ! ", kShared};

TEST(Memory, HasTheAlignmentThatASinkAsksFor) {
  for (const std::string& way : kWays) {
    Pipeline pipeline(kSource + way + "xbinomial name=x ! fakesink name=sink");
    pipeline.answerAllocation("sink", "sink", [](GstQuery* query) {
      GstAllocationParams params;
      gst_allocation_params_init(&params);
      params.align = 4095;
      gst_query_add_allocation_param(query, nullptr, &params);
      // From GStreamer 1.28 on the source aligns each row too, which only this meta can tell.
      gst_query_add_allocation_meta(query, GST_VIDEO_META_API_TYPE, nullptr);
    });
    const Frames frames =
        count(pipeline, [](GstBuffer* buffer) { return addressOf(buffer) % 4096 == 0; });
    EXPECT_EQ(frames.suited, 5) << way;
    EXPECT_TRUE(!way.empty() || frames.inPlace == 5);
  }
}

TEST(Memory, ComesFromASinksOwnPool) {
  gst_init(nullptr, nullptr);
  static const GType kPool = g_type_register_static_simple(
      GST_TYPE_VIDEO_BUFFER_POOL, "SinksOwnPool", sizeof(GstVideoBufferPoolClass), nullptr,
      sizeof(GstVideoBufferPool), nullptr, GTypeFlags{});
  for (const std::string& way : kWays) {
    Pipeline pipeline(kSource + way + "xbinomial name=x regions=9,9,50,50 ! fakesink name=sink");
    pipeline.answerAllocation("sink", "sink", [](GstQuery* query) {
      gpointer pool = gst_object_ref_sink(g_object_new(kPool, nullptr));
      gst_query_add_allocation_pool(query, GST_BUFFER_POOL(pool), 320 * 240 * 3 / 2, 2, 3);
      gst_object_unref(pool);
    });
    const Frames frames = count(pipeline, [](GstBuffer* buffer) {
      return buffer->pool != nullptr && G_OBJECT_TYPE(buffer->pool) == kPool;
    });
    EXPECT_EQ(frames.suited, 5) << way;
    EXPECT_EQ(frames.inPlace, way.empty() ? 5 : 0) << way;
  }
}

class SocketSink : public testing::TestWithParam<const char*> {};
INSTANTIATE_TEST_SUITE_P(Memory, SocketSink,
                         testing::Values("shmsink wait-for-connection=false", "unixfdsink"));

TEST_P(SocketSink, GetsItsOwnKind) {
  const std::string sink = GetParam();
  if (!Pipeline::hasElement(sink.substr(0, sink.find(' ')).c_str()))
    GTEST_SKIP() << "This GStreamer lacks it";
  gchar* folder = g_dir_make_tmp("xbinomial-XXXXXX", nullptr);
  const std::string end = sink + " sync=false socket-path=" + folder + "/socket";
  // unixfdsink hangs if it is stopped before its own thread has begun to run.
  const auto letTheSinkStart = [] { g_usleep(G_USEC_PER_SEC / 4); };
  const bool works = [&] {
    Pipeline withoutUs(kSource + end);
    const std::string error = withoutUs.finish();
    letTheSinkStart();
    return error.empty();
  }();
  for (const std::string& way : kWays) {
    if (!works) break;
    Pipeline pipeline(kSource + way + "xbinomial name=x ! " + end);
    const Frames frames = count(pipeline, [](GstBuffer* buffer) {
      return std::string(G_OBJECT_TYPE_NAME(gst_buffer_peek_memory(buffer, 0)->allocator))
                 .find("Shm") != std::string::npos;
    });
    EXPECT_EQ(frames.suited, 5) << way;
    EXPECT_EQ(frames.inPlace, way.empty() ? 5 : 0) << way;
    letTheSinkStart();
  }
  std::filesystem::remove_all(folder);
  g_free(folder);
  if (!works) GTEST_SKIP() << "In this GStreamer the sink fails without our element too.";
}

TEST(Memory, UpstreamHearsOfMetasThatLeaveThePictureWhole) {
  Pipeline pipeline("appsrc name=source ! xbinomial ! fakesink name=sink async=false");
  pipeline.answerAllocation("sink", "sink", [](GstQuery* query) {
    for (const GType api :
         {GST_VIDEO_CROP_META_API_TYPE, GST_VIDEO_OVERLAY_COMPOSITION_META_API_TYPE,
          GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE})
      gst_query_add_allocation_meta(query, api, nullptr);
  });
  pipeline.play();
  GstCaps* caps = gst_caps_from_string(Video("NV12", 64, 48).caps().c_str());
  GstQuery* query = gst_query_new_allocation(caps, TRUE);
  gst_pad_push_event(pipeline.pad("source", "src"), gst_event_new_stream_start("test"));
  gst_pad_push_event(pipeline.pad("source", "src"), gst_event_new_caps(caps));
  EXPECT_TRUE(gst_pad_peer_query(pipeline.pad("source", "src"), query));
  EXPECT_TRUE(
      gst_query_find_allocation_meta(query, GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE, nullptr));
  EXPECT_FALSE(gst_query_find_allocation_meta(query, GST_VIDEO_CROP_META_API_TYPE, nullptr));
  EXPECT_FALSE(
      gst_query_find_allocation_meta(query, GST_VIDEO_OVERLAY_COMPOSITION_META_API_TYPE, nullptr));
  // A camera copies its frames when it runs short of buffers, but only if nobody offers a pool.
  EXPECT_EQ(gst_query_get_n_allocation_pools(query), 0U);
  gst_query_unref(query);
  gst_caps_unref(caps);
}

TEST(Memory, ASourceWithAFewBuffersGetsThemBackAtOnce) {
  const Video video("NV12", 64, 48);
  GstCaps* caps = gst_caps_from_string(video.caps().c_str());
  GstBufferPool* camera = gst_buffer_pool_new();
  GstStructure* config = gst_buffer_pool_get_config(camera);
  gst_buffer_pool_config_set_params(config, caps, video.info().size, 3, 3);
  gst_caps_unref(caps);
  ASSERT_TRUE(gst_buffer_pool_set_config(camera, config) &&
              gst_buffer_pool_set_active(camera, TRUE));
  for (const char* properties : {"sigma=4", "regions=4,4,20,20"}) {
    // The harness keeps every frame, as a long queue or an encoder's look-ahead would.
    const Element element(video, properties);
    for (int frame = 0; frame < 20; ++frame) {
      GstBuffer* buffer = nullptr;
      GstBufferPoolAcquireParams now = {};
      now.flags = GST_BUFFER_POOL_ACQUIRE_FLAG_DONTWAIT;
      ASSERT_EQ(gst_buffer_pool_acquire_buffer(camera, &buffer, &now), GST_FLOW_OK) << frame;
      gst_buffer_memset(buffer, 0, frame, video.info().size);
      ASSERT_EQ(gst_harness_push(element.harness(), buffer), GST_FLOW_OK);
    }
  }
  gst_buffer_pool_set_active(camera, FALSE);
  gst_object_unref(camera);
}

// A query would wait for the queue to empty, which it cannot while the sink stands still.
TEST(LiveStream, NoPropertyWaitsForTheQueuesDownstream) {
  for (const char* first : {"0", "8"}) {
    std::atomic<int> frames = 0;
    std::atomic<bool> released = false;
    Pipeline pipeline(std::string("videotestsrc num-buffers=40 ! video/x-raw,width=64,height=48 ! "
                                  "xbinomial name=x sigma=") +
                      first + " ! queue max-size-buffers=0 max-size-time=0 ! fakesink name=sink");
    const std::vector<std::pair<const char*, const char*>> changes = {
        {"sigma", "0"},     {"sigma", "8"},         {"sigma", "0"},
        {"mode", "edge"},   {"regions", "1,1,9,9"}, {"mode", "sharpen"},
        {"n-threads", "2"}, {"sigma", "3"},         {"amount", "0"}};
    pipeline.watch("x", "src", [&](GstBuffer*) {
      const auto& [name, value] = changes[std::min<std::size_t>(++frames / 4, changes.size() - 1)];
      if (frames >= 3) gst_util_set_object_arg(G_OBJECT(pipeline.element("x")), name, value);
    });
    pipeline.watch("sink", "sink", [&](GstBuffer*) {
      while (!released) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    });
    pipeline.play();
    for (int wait = 0; wait < 10000 && frames < 40; ++wait)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    EXPECT_EQ(frames, 40);
    released = true;
    EXPECT_EQ(pipeline.finish(), "");
  }
}

}  // namespace
}  // namespace xbin::test
