// Both elements behind a live source: latency, bursts, untidy times, and a network that is slow.
#include "gst/camera.hpp"
#include "networks/debug_log.hpp"
#include "networks/elements.hpp"

namespace xbin::test {
namespace {

/// A face that moves by half its width on each frame, to and fro.
void paintRunningFace(cv::Mat& frame, int number) {
  paintFace(frame, 16 + 16 * std::abs(number % 30 - 15), 16);
}

/// These frames are small and few, so that a busy machine keeps up with them.
Script runningFace(int frames) {
  return {.frames = frames, .paint = paintRunningFace, .size = {320, 64}, .live = true};
}

/// A rate at which it keeps up with a mask for each frame too.
Script wavingPerson(int frames) {
  return {.frames = frames, .paint = paintWavingPerson, .live = true, .rate = 10};
}

/// Frames reach the element `count` at a time. Each is then stamped, if at all, by `timeOf`.
void sendInBursts(const Film& film, int count, int rate,
                  const std::function<GstClockTime(GstBuffer*)>& timeOf) {
  film.edit("x", "sink", [=](GstBuffer* frame) {
    if (frame->offset % count == 0) g_usleep(G_USEC_PER_SEC * count / rate);
    frame->pts = timeOf(frame);
  });
}

const std::string kLink = "queue max-size-buffers=0 max-size-bytes=0 max-size-time=0 ! ";

std::vector<std::function<GstClockTime(GstBuffer*)>> untidyTimes(const Film*& film) {
  return {[&](GstBuffer*) { return gst_element_get_current_running_time(film->element("x")); },
          [](GstBuffer* frame) { return frame->pts; },
          [](GstBuffer*) { return GST_CLOCK_TIME_NONE; },
          [](GstBuffer* frame) { return frame->offset % 4 * GST_MSECOND; }};
}

TEST(Live, FacesOfFramesThatComeInBurstsAreTheirOwn) {
  const Film* current = nullptr;
  int kind = 0;
  for (const auto& timeOf : untidyTimes(current)) {
    Script script = runningFace(30);
    script.before = kLink;
    Film film(faces("region-hold-time=0.05 region-lead-time=0.1"), script);
    current = &film;
    sendInBursts(film, 15, script.rate, timeOf);
    EXPECT_TRUE(hidesJustFaces(film.shoot(), 30, 0.7)) << "kind " << kind++;
  }
}

TEST(Live, MasksOfFramesThatComeInBurstsAreTheirOwn) {
  const Film* current = nullptr;
  for (const auto& timeOf : untidyTimes(current)) {
    Script script = wavingPerson(10);
    script.before = kLink;
    Film film(background(), script);
    current = &film;
    sendInBursts(film, 5, script.rate, timeOf);
    const std::vector shots = film.shoot();
    ASSERT_EQ(shots.size(), 10U);
    for (int i = 0; i < 10; ++i) EXPECT_TRUE(hasOwnMask(shots[i], i)) << i;
  }
}

TEST(Live, FramesDoNotWaitForTheLeadOfASourceThatHasStalled) {
  Film film(faces(), runningFace(4));
  std::size_t shownDuringTheStall = 0;
  film.watch("x", "sink", [&](GstBuffer* frame) {
    for (int i = 0; frame->offset == 3 && i < 1000 && film.shots().size() < 3; ++i) g_usleep(10000);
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

/// One letter for each run of frames: o for their own result, w for covered whole, and ? for
/// others.
std::string runsOf(const std::vector<Film::Shot>& shots,
                   const std::function<bool(const Film::Shot&, int)>& isOwn) {
  std::string runs;
  for (std::size_t i = 0; i < shots.size(); ++i) {
    const char kind = coveredShare(shots[i]) == 1 ? 'w' : isOwn(shots[i], i) ? 'o' : '?';
    if (!runs.ends_with(kind)) runs += kind;
  }
  return runs;
}

void expectOneCoveredStretch(const std::string& element, const Script& script,
                             const std::function<bool(const Film::Shot&, int)>& isOwn) {
  DebugLog log;
  Film film(element, script);
  // The network stumbles from the first second to the third, with good frames in between.
  film.watch("x", "sink", [&](GstBuffer* frame) {
    const guint64 tenths = frame->pts / (GST_SECOND / 10);
    log.slowDown(tenths >= 10 && tenths < 30 && tenths % 10 < 5 ? 900 : 0);
  });
  ASSERT_EQ(film.finish(), "");
  EXPECT_TRUE(isOneWith(film.warnings(), "does not keep up"));
  const std::vector shots = film.shots();
  ASSERT_EQ(shots.size(), static_cast<std::size_t>(script.frames));
  EXPECT_EQ(runsOf(shots, isOwn), "owo");
  const std::size_t whole = std::count_if(shots.begin(), shots.end(),
                                          [](const auto& shot) { return coveredShare(shot) == 1; });
  EXPECT_EQ(statOf(film.element("x"), "frames-without-mask"), whole);
  EXPECT_GT(log.count("waits for the network's result"), 0U);
  EXPECT_EQ(log.count("whole, as the network's result has not come in time") +
                log.count("whole, as the network has yet to recover"),
            whole);
}

TEST(Live, FacesOfAStarvedCameraStayCoveredUntilItHasRecovered) {
  Script script = runningFace(70);
  script.rate = 10;
  expectOneCoveredStretch(faces(), script, [](const auto& shot, int) { return !isBare(shot); });
}

TEST(Live, TheBackgroundOfAStarvedCameraNeverTakesAnotherFramesMask) {
  expectOneCoveredStretch(background("mode=fill fill-color=0xff00ff00"), wavingPerson(70),
                          hasOwnMask);
}

}  // namespace
}  // namespace xbin::test
