// These tests run both elements behind a live source, with latency, bursts, untidy times and a slow
// network.
#include <gst/check/gsttestclock.h>

#include "gst/camera.hpp"
#include "networks/debug_log.hpp"
#include "networks/elements.hpp"

namespace xbin::test {
namespace {

/// Paints a face that moves by half its width on each frame, to and fro.
void paintRunningFace(cv::Mat& frame, int number) {
  paintFace(frame, 16 + 16 * std::abs(number % 30 - 15), 16);
}

Script runningFace(int frames, int rate = 30) {
  return {.frames = frames, .paint = paintRunningFace, .size = {320, 64}, .rate = rate};
}

Script wavingPerson(int frames) {
  return {.frames = frames, .paint = paintWavingPerson, .rate = 10};
}

/// Makes a film's source live, on a clock that moves only when the test says so. The machine's
/// speed then makes no difference.
class TestClock {
 public:
  explicit TestClock(const Film& film) : film_(film), clock_(gst_test_clock_new()) {
    gst_pipeline_use_clock(GST_PIPELINE(film.top()), clock_);
    gst_object_unref(clock_);
    g_object_set(film.element("out"), "async", FALSE, nullptr);
    const auto answer = [](GstPad*, GstPadProbeInfo* info, gpointer) {
      if (GST_QUERY_TYPE(info->data) != GST_QUERY_LATENCY) return GST_PAD_PROBE_OK;
      gst_query_set_latency(GST_PAD_PROBE_INFO_QUERY(info), TRUE, 0, GST_CLOCK_TIME_NONE);
      return GST_PAD_PROBE_HANDLED;
    };
    gst_pad_add_probe(film.pad("camera", "src"), GST_PAD_PROBE_TYPE_QUERY_UPSTREAM, answer, nullptr,
                      nullptr);
  }

  void set(GstClockTime time) const {
    gst_element_get_state(film_.top(), nullptr, nullptr, GST_CLOCK_TIME_NONE);
    gst_test_clock_set_time(GST_TEST_CLOCK(clock_), time);
  }

  /// While it waits, this wakes whoever waits on the clock for a time that has passed.
  void waitUntil(const std::function<bool()>& isOver) const {
    for (int i = 0; i < 20000 && !isOver(); ++i, g_usleep(1000)) {
      if (GstClockID due = gst_test_clock_process_next_clock_id(GST_TEST_CLOCK(clock_)))
        gst_clock_id_unref(due);
    }
  }

 private:
  const Film& film_;
  GstClock* clock_;  ///< The pipeline owns the clock.
};

enum class Stamps { OnArrival, OnCapture, None, Backward };

/// Frames reach the element half a second's worth at a time.
std::vector<Film::Shot> shootInBursts(const std::string& element, const Script& script,
                                      Stamps stamps) {
  DebugLog log;
  Film film(element, script);
  const TestClock clock(film);
  film.edit("x", "sink", [&](GstBuffer* frame) {
    const guint64 burst = script.rate / 2;
    const GstClockTime arrival = (frame->offset / burst + 1) * GST_SECOND / 2;
    if (frame->offset % burst == 0) {
      clock.waitUntil([&] { return log.count(DebugLog::kTaken) == frame->offset; });
      clock.set(arrival);
    }
    if (stamps == Stamps::OnArrival) frame->pts = arrival + frame->offset % burst * GST_USECOND;
    if (stamps == Stamps::None) frame->pts = GST_CLOCK_TIME_NONE;
    if (stamps == Stamps::Backward) frame->pts = frame->offset % 4 * GST_MSECOND;
  });
  return film.shoot();
}

TEST(Live, FramesThatComeInBurstsGetTheirOwnResults) {
  for (const Stamps stamps :
       {Stamps::OnArrival, Stamps::OnCapture, Stamps::None, Stamps::Backward}) {
    SCOPED_TRACE(static_cast<int>(stamps));
    const std::string briefly = faces("region-hold-time=0.05 region-lead-time=0.1");
    EXPECT_TRUE(hidesJustFaces(shootInBursts(briefly, runningFace(45), stamps), 45, 0.7));
    const std::vector shots = shootInBursts(background(), wavingPerson(10), stamps);
    ASSERT_EQ(shots.size(), 10U);
    for (int i = 0; i < 10; ++i) EXPECT_TRUE(hasOwnMask(shots[i], i)) << i;
  }
}

TEST(Live, FramesDoNotWaitForTheLeadOfASourceThatHasStalled) {
  Film film(faces(), runningFace(4));
  const TestClock clock(film);
  std::size_t shownDuringTheStall = 0;
  film.watch("x", "sink", [&](GstBuffer* frame) {
    clock.set(frame->offset < 3 ? frame->pts : GST_SECOND / 2);
    if (frame->offset == 3) clock.waitUntil([&] { return film.shots().size() == 3; });
    shownDuringTheStall = film.shots().size();
  });
  EXPECT_TRUE(hidesJustFaces(film.shoot(), 4, 0.7));
  EXPECT_EQ(shownDuringTheStall, 3U);
}

TEST(Live, TheLatencyNeedsNoSetting) {
  for (const auto& [element, milliseconds] :
       {std::pair(faces(), 383.3), {faces("region-lead-time=1"), 1183.3}, {background(), 66.7}}) {
    Film film(element, {.frames = 1, .live = true});
    ASSERT_EQ(film.finish(), "");
    EXPECT_NEAR(film.addedLatency(), milliseconds * GST_MSECOND, GST_MSECOND) << element;
  }
}

TEST(Live, ACameraGetsItsBuffersBackAtOnce) {
  const Video video("GRAY8", 64, 48);
  for (const std::string& line : {faces("region-lead-time=1"), background()}) {
    for (const Lending lending : kLendings) {
      DebugLog log;
      log.slowDown(100);
      const Element element(video, "", line);
      Camera camera(video, lending);
      for (int i = 0; i < 20; ++i) {
        BufferPtr frame = camera.capture(i, i * GST_SECOND / 25);
        ASSERT_NE(frame, nullptr) << line << ", frame " << i;
        ASSERT_EQ(gst_harness_push(element.harness(), frame.release()), GST_FLOW_OK);
      }
    }
  }
}

/// Returns one letter for each run of like frames: o if they have their own result, w if they are
/// covered whole, and ? otherwise.
std::string runsOf(const std::vector<Film::Shot>& shots,
                   const std::function<bool(const Film::Shot&, int)>& isOwn) {
  std::string runs;
  for (std::size_t i = 0; i < shots.size(); ++i) {
    const char kind = coveredFraction(shots[i]) == 1 ? 'w' : isOwn(shots[i], i) ? 'o' : '?';
    if (!runs.ends_with(kind)) runs += kind;
  }
  return runs;
}

void expectOneCoveredStretch(const std::string& element, const Script& script,
                             const std::function<bool(const Film::Shot&, int)>& isOwn) {
  DebugLog log;
  Film film(element, script);
  const TestClock clock(film);
  // At ten frames a second, the network stands still twice for 1.2 s, and works in between.
  const auto stalls = [](guint64 frame) {
    return frame >= 10 && frame < 42 && (frame + 10) % 20 < 12;
  };
  film.watch("x", "sink", [&](GstBuffer* frame) {
    const guint64 number = frame->offset;
    // The network has all the time that it needs for the frame before, unless it is stalled.
    if (number > 0 && !stalls(number - 1))
      clock.waitUntil([&] { return log.lastTaken() + GST_SECOND / 10 == frame->pts; });
    log.stall(stalls(number));
    clock.set(frame->pts);
    clock.waitUntil([&] { return film.shots().size() + 8 >= number; });
  });
  ASSERT_EQ(film.finish(), "");
  EXPECT_TRUE(isOneWith(film.warnings(), "does not keep up"));
  const std::vector shots = film.shots();
  ASSERT_EQ(shots.size(), static_cast<std::size_t>(script.frames));
  EXPECT_EQ(runsOf(shots, isOwn), "owo");
  const std::size_t whole = std::count_if(
      shots.begin(), shots.end(), [](const auto& shot) { return coveredFraction(shot) == 1; });
  EXPECT_EQ(statOf(film.element("x"), "frames-without-mask"), whole);
  EXPECT_GT(log.count("waits for the network's result"), 0U);
  EXPECT_EQ(log.count("whole, as the network's result has not come in time") +
                log.count("whole, as the network has yet to recover"),
            whole);
}

TEST(Live, FacesOfAStarvedCameraStayCoveredUntilItHasRecovered) {
  expectOneCoveredStretch(faces(), runningFace(70, 10),
                          [](const auto& shot, int) { return !isBare(shot); });
}

TEST(Live, TheBackgroundOfAStarvedCameraNeverTakesAnotherFramesMask) {
  expectOneCoveredStretch(background("mode=fill fill-color=0xff00ff00"), wavingPerson(70),
                          hasOwnMask);
}

}  // namespace
}  // namespace xbin::test
