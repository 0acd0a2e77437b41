// The elements on writable frames: boxes, shapes, masks and edges against the plain blur.
#include <gst/check/gstharness.h>
#include <gst/video/video.h>

#include <algorithm>
#include <chrono>
#include <iostream>
#include <memory>

#include "peers.hpp"
#include "person.hpp"
#include "report.hpp"
#include "support/samples.hpp"

namespace xbin::bench {
namespace {

/// The face on each frame, by the frame's number.
using Detector = std::function<cv::Rect(int frame)>;

/// One buffer goes round and round, filled anew each time. The first `settling` times fill the
/// hold and the caches.
double frameSeconds(const std::string& format, const std::string& properties,
                    const Detector& detector, cv::Size size, int settling, int timed) {
  GstVideoInfo info;
  gst_video_info_set_format(&info, gst_video_format_from_string(format.c_str()), size.width,
                            size.height);
  GstHarness* harness = gst_harness_new_parse(("xbinomial " + properties).c_str());
  gst_harness_set_src_caps(harness, gst_video_info_to_caps(&info));
  const cv::Mat& picture = format == "NV12"
                               ? scene({kFullHd.width, kFullHd.height * 3 / 2}, CV_8UC1)
                               : scene(kFullHd, CV_8UC4);
  GstBuffer* frame = gst_buffer_new_and_alloc(info.size);

  std::chrono::duration<double> elapsed{};
  for (int i = 0; i < settling + timed; ++i) {
    gst_buffer_fill(frame, 0, picture.data, info.size);
    GstVideoRegionOfInterestMeta* meta = nullptr;
    if (detector) {
      const cv::Rect box = detector(i);
      meta = gst_buffer_add_video_region_of_interest_meta(frame, "face", box.x, box.y, box.width,
                                                          box.height);
    }
    const auto start = std::chrono::steady_clock::now();
    frame = gst_harness_push_and_pull(harness, frame);
    if (i >= settling) elapsed += std::chrono::steady_clock::now() - start;
    if (meta != nullptr) gst_buffer_remove_meta(frame, &meta->meta);
  }
  gst_buffer_unref(frame);
  gst_harness_teardown(harness);
  return elapsed.count() / timed;
}

std::string frames(const std::string& format, const std::string& name,
                   const std::string& properties, const Detector& detector = {}) {
  return timeItself(text("frames/", format, "/", name),
                    [=] { return frameSeconds(format, properties, detector, kFullHd, 100, 50); });
}

std::string plain(const std::string& format, double sigma) {
  return frames(format, text("plain/", sigma), text("sigma=", sigma));
}

std::string scatteredBoxes(int count, int side) {
  cv::RNG random(1);
  std::string regions;
  for (int i = 0; i < count; ++i) {
    const int x = random.uniform(0, (kFullHd.width - side) / 2) * 2;
    regions +=
        text(x, ",", random.uniform(0, (kFullHd.height - side) / 2) * 2, ",", side, ",", side, ";");
  }
  return frames("NV12", text("boxes/", count), "sigma=10 regions=\"" + regions + "\"");
}

/// A detected box that moves on every frame, and changes its size a little as a real one does.
std::string moving(const std::string& name, cv::Size size, const std::string& properties) {
  return frames("NV12", name, "sigma=10 roi-types=face " + properties, [=](int frame) {
    return cv::Rect({300 + 4 * frame, 120 + frame}, size + cv::Size(1, 1) * (frame * 5 % 23 - 11));
  });
}

void addBoxes() {
  section("Boxes over the whole frame, writable 1920x1080 NV12, sigma 10");
  const std::string whole = plain("NV12", 10);
  ratio("4 of 128x128", scatteredBoxes(4, 128), whole, {.most = 0.2});
  ratio("1000 of 32x32", scatteredBoxes(1000, 32), whole, {.most = 10});
  ratio("all but 500x800", moving("invert", {500, 800}, "region-invert=true"), whole,
        {.most = 2.5});
  ratio("all but a feathered ellipse",
        moving("invert-ellipse", {500, 800},
               "region-invert=true region-shape=ellipse region-feather=40"),
        whole, {.most = 3.5});
  const std::string face =
      "region-shape=ellipse region-margin=0.3 region-feather=20 region-sigma=0.15";
  ratio("a feathered face", moving("face", {300, 300}, face), whole, {.most = 1});
  const std::string soft = "sigma=10 region-feather=20 region-shape=ellipse regions=";
  ratio("a hexagon over an ellipse as large",
        frames("NV12", "polygon",
               soft + "\"polygon(400 200, 700 200, 850 450, 700 700, 400 700, 250 450)\""),
        frames("NV12", "ellipse", soft + "250,200,600,500"));
  ratio("300x300, held for 100 frames", moving("held", {300, 300}, "region-hold=100"), whole,
        {.most = 3});
  ratio("a feathered face, held as long",
        moving("held-face", {300, 300}, face + " region-hold=100"), whole);
}

const cv::Size kMaskSize = {256, 144};

/// From the push of a new mask until its NV12 frame is back from the element's own thread.
double maskedFrameSeconds(const std::string& properties, int settling, int timed) {
  GstElement* element = gst_parse_launch(("xbinomialmask " + properties).c_str(), nullptr);
  gst_object_ref_sink(element);
  GstHarness* frames = gst_harness_new_with_element(element, "sink", "src");
  GstHarness* masks = gst_harness_new_with_element(element, "mask", nullptr);
  const auto begin = [](GstHarness* harness, GstVideoFormat format, cv::Size size) {
    GstVideoInfo info;
    gst_video_info_set_format(&info, format, size.width, size.height);
    gst_harness_set_live(harness, FALSE);
    gst_harness_set_src_caps(harness, gst_video_info_to_caps(&info));
  };
  begin(frames, GST_VIDEO_FORMAT_NV12, kFullHd);
  begin(masks, GST_VIDEO_FORMAT_GRAY8, kMaskSize);
  const cv::Mat& picture = scene({kFullHd.width, kFullHd.height * 3 / 2}, CV_8UC1);
  GstBuffer* frame = gst_buffer_new_and_alloc(picture.total());

  std::chrono::duration<double> elapsed{};
  for (int i = 0; i < settling + timed; ++i) {
    gst_buffer_fill(frame, 0, picture.data, picture.total());
    GstBuffer* mask = gst_buffer_new_memdup(person(kMaskSize, i).data, kMaskSize.area());
    GST_BUFFER_PTS(frame) = GST_BUFFER_PTS(mask) = i * GST_SECOND / 30;
    const auto start = std::chrono::steady_clock::now();
    gst_harness_push(masks, mask);
    frame = gst_harness_push_and_pull(frames, frame);
    if (i >= settling) elapsed += std::chrono::steady_clock::now() - start;
  }
  gst_buffer_unref(frame);
  gst_element_set_state(element, GST_STATE_NULL);
  for (GstHarness* harness : {masks, frames}) gst_harness_teardown(harness);
  gst_object_unref(element);
  return elapsed.count() / timed;
}

void addMaskStream() {
  section("A new 256x144 mask for each frame, writable 1920x1080 NV12, sigma 20");
  const std::string background = timeItself("frames/NV12/stretched-mask/20", [] {
    return maskedFrameSeconds("sigma=20 region-invert=true", 100, 50);
  });
  ratio("behind a person, over the plain blur", background, plain("NV12", 20), {.most = 4});
  ratio("FFmpeg over ours", ffmpegStretchedMaskBlur("yuv420p", 20, kMaskSize), background,
        {.least = 3});
}

void addEdges() {
  section("Edges over the plain blur, writable 1920x1080");
  for (const std::string format : {"NV12", "BGRx"}) {
    ratio(format + ", sigma 2", frames(format, "edge", "mode=edge sigma=2"), plain(format, 2),
          {.most = 2.5});
    ratio(format + ", sigma 2, of luma",
          frames(format, "edge-luma", "mode=edge sigma=2 edge-source=luma"), plain(format, 2),
          {.most = format == "BGRx" ? 1.5 : 0});
  }
  ratio("NV12, edge-mask=protect, sigma 3", frames("NV12", "protect", "edge-mask=protect sigma=3"),
        plain("NV12", 3), {.most = 4.5});
}

/// Settings from the far ends of what is allowed, for frames of any shape.
struct Extreme {
  std::string properties;
  cv::Size size;
  double seconds = 0;

  explicit Extreme(test::Random& random)
      : size(random.pick<cv::Size>(
            {kFullHd, kFullHd, kFullHd, kFullHd, {640, 480}, {1920, 2}, {2, 1080}})) {
    const double sigma = random.pick({10000., 10000., random.scale(300, 10000)});
    const double across =
        random.pick({sigma, sigma / 2, 0., random.scale(1, 1000), random.scale(1, 1000)});
    const double angle =
        random.pick({0., 0., 30., 45., 89.9, random.scale(1e-4, 10), random.real(-180, 180)});
    const char* method =
        random.pick({"auto", "downsample", "recursive", "binomial degree=1", "binomial degree=8"});
    const int border = random.between(0, 5);
    const char* mode = random.pick({"blur", "sharpen", "edge", "blur edge-mask=protect"});
    const char* mask =
        random.pick({"", " regions=0,0,1900,1070 region-shape=ellipse region-feather=1000",
                     " regions=1,1,1700,1000 region-invert=true"});
    properties = text("sigma=", sigma, " sigma-y=", across, " angle=", angle, " method=", method,
                      " border=", border, " mode=", mode, mask);
  }
};

/// Sweeps a seeded sample once, and then times only its slowest again.
std::string slowestExtreme(const std::string& format) {
  auto sample = std::make_shared<std::vector<Extreme>>();
  return timeItself("extremes/" + format, [=] {
    const auto time = [&](const Extreme& extreme, int settling) {
      return frameSeconds(format, extreme.properties, {}, extreme.size, settling, 1);
    };
    const auto keepSlowest = [&](std::size_t count) {
      std::sort(sample->begin(), sample->end(),
                [](auto& a, auto& b) { return a.seconds > b.seconds; });
      sample->erase(sample->begin() + std::min(count, sample->size()), sample->end());
    };
    if (sample->empty()) {
      const char* factor = std::getenv("XBINOMIAL_TRIALS");
      test::Random random(1);
      while (sample->size() < 300 * (factor == nullptr ? 1 : std::atof(factor))) {
        Extreme& extreme = sample->emplace_back(random);
        extreme.seconds = time(extreme, 0);
      }
      keepSlowest(12);
      // Those times were of first frames, which also have to get their memory from the system.
      for (Extreme& extreme : *sample) extreme.seconds = time(extreme, 2);
      keepSlowest(4);
      for (const Extreme& extreme : *sample)
        std::cerr << format << " " << extreme.size << " " << extreme.properties << ": "
                  << 1000 * extreme.seconds << " ms\n";
    }
    Extreme& slowest = sample->front();
    slowest.seconds = std::min(slowest.seconds, time(slowest, 2));
    keepSlowest(4);
    return sample->front().seconds;
  });
}

void addExtremes() {
  section("The slowest extreme settings over the plain blur, 1920x1080, sigma 10");
  for (const std::string format : {"NV12", "BGRx"})
    ratio(format, slowestExtreme(format), plain(format, 10), {.most = 1000});
}

}  // namespace

void addFrames() {
  addBoxes();
  addMaskStream();
  addEdges();
  addExtremes();
}

}  // namespace xbin::bench
