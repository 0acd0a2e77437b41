// These benchmarks time the elements that run a network. They need the real models.
#include <gst/check/gstharness.h>

#include <chrono>
#include <cstdio>
#include <ctime>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "load.hpp"
#include "pace.hpp"
#include "report.hpp"

namespace xbin::bench {
namespace {

constexpr int kFrames = 30;
const cv::Size kHd = {1280, 720};
constexpr const char* kCaps = "video/x-raw,format=I420,width=1280,height=720,framerate=30/1";

double wallSeconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

/// Returns the processor time of all threads together.
double processorSeconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

/// Returns a frame of the manual's portrait, which sways before its own background.
GstBuffer* swayingFrame(int number) {
  static const cv::Mat kPortrait = cv::imread(XBINOMIAL_PORTRAIT).colRange(0, 320);
  cv::Mat frame;
  cv::warpAffine(kPortrait, frame,
                 cv::Matx23d(2.25, 0, 280 + 40 * std::sin(number / 5.0), 0, 2.25, 0), kHd,
                 cv::INTER_LINEAR, cv::BORDER_REPLICATE);
  cv::cvtColor(frame, frame, cv::COLOR_BGR2YUV_I420);
  GstBuffer* buffer = gst_buffer_new_memdup(frame.data, frame.total());
  GST_BUFFER_PTS(buffer) = number * GST_SECOND / 30;
  return buffer;
}

double elementSeconds(int threads, double (*clock)()) {
  cv::setNumThreads(threads == 0 ? -1 : threads);
  std::vector<GstBuffer*> frames(kFrames + 1);
  for (int i = 0; i <= kFrames; ++i) frames[i] = swayingFrame(i);
  GstHarness* harness = gst_harness_new("xbinomialbackground");
  gst_harness_set_live(harness, FALSE);
  g_object_set(harness->element, "n-threads", threads, nullptr);
  gst_harness_set_src_caps_str(harness, kCaps);
  gst_buffer_unref(gst_harness_push_and_pull(harness, frames[0]));
  const double start = clock();
  for (int i = 1; i <= kFrames; ++i) gst_harness_push(harness, frames[i]);
  for (int i = 1; i <= kFrames; ++i) frames[i] = gst_harness_pull(harness);
  const double elapsed = clock() - start;
  for (int i = 1; i <= kFrames; ++i) gst_buffer_unref(frames[i]);
  gst_harness_teardown(harness);
  return elapsed / kFrames;
}

/// Returns the processor time for each frame of a stream, with or without a pause before each
/// frame.
double streamSeconds(const char* element, bool pauses) {
  constexpr int kSettling = 10;
  std::vector<GstBuffer*> frames(kSettling + kFrames);
  for (int i = 0; i < kSettling + kFrames; ++i) frames[i] = swayingFrame(i);
  GstHarness* harness = gst_harness_new(element);
  gst_harness_set_live(harness, FALSE);
  g_object_set(harness->element, "n-threads", 1, nullptr);
  gst_harness_set_src_caps_str(harness, kCaps);
  double start = 0;
  for (int i = 0; i < kSettling + kFrames; ++i) {
    if (pauses || i <= kSettling) Pace::pause();
    if (i == kSettling) start = processorSeconds();
    gst_harness_push(harness, frames[i]);
  }
  gst_harness_push_event(harness, gst_event_new_eos());
  while (gst_harness_buffers_received(harness) < frames.size()) Pace::pause();
  const double elapsed = processorSeconds() - start;
  gst_harness_teardown(harness);
  return elapsed / kFrames;
}

double networkSeconds(int threads, double (*clock)()) {
  cv::setNumThreads(threads == 0 ? -1 : threads);
  const networks::Loaded loaded = networks::load(vision::Model::Person, "", threads);
  std::vector<float> input(256 * 256 * 3);
  cv::randu(input, 0, 1);
  const double start = clock();
  for (int i = 0; i < kFrames; ++i) loaded.network->run(input, {1, 256, 256, 3});
  return (clock() - start) / kFrames;
}

}  // namespace

void addNetworks() {
  for (const vision::Model model : {vision::Model::Person, vision::Model::Faces}) {
    if (const networks::Loaded loaded = networks::load(model, "", 1); !loaded.network) {
      std::printf("The networks are skipped. %s\n", loaded.message.c_str());
      return;
    }
  }
  section("xbinomialbackground over its segmenter alone, 1280x720 I420");
  const auto compare = [&](const std::string& label, int threads, double (*clock)()) {
    ratio(label,
          timeItself(text("background/element/", threads),
                     [=] { return elementSeconds(threads, clock); }),
          timeItself(text("background/network/", threads),
                     [=] { return networkSeconds(threads, clock); }));
  };
  compare("time a frame, on all cores", 0, wallSeconds);
  compare("processor time, with n-threads=1", 1, processorSeconds);

  section("With a pause of 33 ms before each frame, over without: processor time, 1280x720 I420");
  for (const char* element : {"xbinomialbackground", "xbinomialfaces"}) {
    ratio(element,
          timeItself(text(element, "/paced"), [=] { return streamSeconds(element, true); }),
          timeItself(text(element, "/unpaced"), [=] { return streamSeconds(element, false); }));
  }
}

}  // namespace xbin::bench
