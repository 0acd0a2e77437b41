// These benchmarks time the elements on writable frames. They compare boxes, shapes, masks and
// edges with the plain blur.
#include <gst/check/gstharness.h>
#include <gst/video/video.h>

#include <algorithm>
#include <iostream>
#include <memory>

#include "pace.hpp"
#include "peers.hpp"
#include "person.hpp"
#include "report.hpp"
#include "support/samples.hpp"

namespace xbin::bench {
namespace {

/// A detector returns the box of the face on the frame with this number.
using Detector = std::function<cv::Rect(int frame)>;

/// Returns the seconds for one frame. A single buffer is reused, and refilled each time.
double frameSeconds(const std::string& format, const std::string& properties,
                    const Detector& detector, cv::Size size, const Pace& pace) {
  GstVideoInfo info;
  gst_video_info_set_format(&info, gst_video_format_from_string(format.c_str()), size.width,
                            size.height);
  GstHarness* harness = gst_harness_new_parse(("xbinomial " + properties).c_str());
  gst_harness_set_src_caps(harness, gst_video_info_to_caps(&info));
  const cv::Mat& picture = format == "NV12"
                               ? scene({kFullHd.width, kFullHd.height * 3 / 2}, CV_8UC1)
                               : scene(kFullHd, CV_8UC4);
  GstBuffer* frame = gst_buffer_new_and_alloc(info.size);

  const auto prepare = [&](int i) {
    gst_buffer_fill(frame, 0, picture.data, info.size);
    if (!detector) return;
    if (GstMeta* last = gst_buffer_get_meta(frame, GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE))
      gst_buffer_remove_meta(frame, last);
    const cv::Rect box = detector(i);
    gst_buffer_add_video_region_of_interest_meta(frame, "face", box.x, box.y, box.width,
                                                 box.height);
  };
  const double seconds =
      pace.secondsOf(prepare, [&](int) { frame = gst_harness_push_and_pull(harness, frame); });
  gst_buffer_unref(frame);
  gst_harness_teardown(harness);
  return seconds;
}

std::string frames(const std::string& format, const std::string& name,
                   const std::string& properties, const Detector& detector = {},
                   const Pace& pace = {}) {
  return timeItself(text("frames/", format, "/", name),
                    [=] { return frameSeconds(format, properties, detector, kFullHd, pace); });
}

std::string plain(const std::string& format, double sigma) {
  return frames(format, text("plain/", sigma), text("sigma=", sigma));
}

std::string scatteredBoxes(int count, int side, const std::string& mode = "blur") {
  cv::RNG random(1);
  std::string regions;
  for (int i = 0; i < count; ++i) {
    const int x = random.uniform(0, (kFullHd.width - side) / 2) * 2;
    regions +=
        text(x, ",", random.uniform(0, (kFullHd.height - side) / 2) * 2, ",", side, ",", side, ";");
  }
  return frames("NV12", text(mode == "blur" ? "" : mode + "/", "boxes/", count),
                "mode=" + mode + " sigma=10 regions=\"" + regions + "\"");
}

/// Times a detected box that moves on every frame, and changes its size a little as a real one
/// does.
std::string moving(const std::string& name, cv::Size size, const std::string& properties,
                   const Pace& pace = {}) {
  return frames(
      "NV12", name, "sigma=10 roi-types=face " + properties,
      [=](int frame) {
        return cv::Rect({300 + 4 * frame, 120 + frame},
                        size + cv::Size(1, 1) * (frame * 5 % 23 - 11));
      },
      pace);
}

const std::string kFace =
    "region-shape=ellipse region-margin=0.3 region-feather=20 region-sigma=0.15";

void addBoxes() {
  section("Boxes over the whole frame, writable 1920x1080 NV12, sigma 10");
  const std::string whole = plain("NV12", 10);
  ratio("4 of 128x128", scatteredBoxes(4, 128), whole);
  ratio("1000 of 32x32", scatteredBoxes(1000, 32), whole);
  ratio("all but 500x800", moving("invert", {500, 800}, "region-invert=true"), whole);
  ratio("all but a feathered ellipse",
        moving("invert-ellipse", {500, 800},
               "region-invert=true region-shape=ellipse region-feather=40"),
        whole);
  ratio("a feathered face", moving("face", {300, 300}, kFace), whole);
  const std::string soft = "sigma=10 region-feather=20 region-shape=ellipse regions=";
  ratio("a hexagon over an ellipse as large",
        frames("NV12", "polygon",
               soft + "\"polygon(400 200, 700 200, 850 450, 700 700, 400 700, 250 450)\""),
        frames("NV12", "ellipse", soft + "250,200,600,500"));
  ratio("300x300, held for 100 frames", moving("held", {300, 300}, "region-hold=100"), whole);
  ratio("a feathered face, held as long",
        moving("held-face", {300, 300}, kFace + " region-hold=100"), whole);
}

const cv::Size kMaskSize = {256, 144};

/// Returns the time from the push of a new mask until its NV12 frame is back from the element's own
/// thread. The mask shows a person, unless a `still` one is given for all frames.
double maskedFrameSeconds(const std::string& properties, cv::Size maskSize, const Pace& pace,
                          const cv::Mat& still = {}) {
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
  begin(masks, GST_VIDEO_FORMAT_GRAY8, maskSize);
  const cv::Mat& picture = scene({kFullHd.width, kFullHd.height * 3 / 2}, CV_8UC1);
  cv::Mat shown;
  GstBuffer* frame = gst_buffer_new_and_alloc(picture.total());
  const bool letterbox = properties.find("letterbox") != std::string::npos;

  GstBuffer* mask = nullptr;
  const auto prepare = [&](int i) {
    // The person moves in the picture too, so that smoothing has something to follow.
    picture.copyTo(shown);
    shown.rowRange(0, kFullHd.height).setTo(90, person(kFullHd, i) > 127);
    gst_buffer_fill(frame, 0, shown.data, shown.total());
    const int border = letterbox ? (maskSize.height - kMaskSize.height) / 2 : 0;
    cv::Mat weights;
    cv::copyMakeBorder(person(maskSize - cv::Size(0, 2 * border), i), weights, border, border, 0, 0,
                       cv::BORDER_CONSTANT);
    mask = gst_buffer_new_memdup((still.empty() ? weights : still).data, maskSize.area());
    GST_BUFFER_PTS(frame) = GST_BUFFER_PTS(mask) = i * GST_SECOND / 30;
  };
  const double seconds = pace.secondsOf(prepare, [&](int i) {
    if (still.empty() || i == 0) {
      gst_harness_push(masks, mask);
    } else {
      gst_buffer_unref(mask);
    }
    if (!still.empty() && i == 0) gst_harness_push_event(masks, gst_event_new_eos());
    frame = gst_harness_push_and_pull(frames, frame);
  });
  gst_buffer_unref(frame);
  gst_element_set_state(element, GST_STATE_NULL);
  for (GstHarness* harness : {masks, frames}) gst_harness_teardown(harness);
  gst_object_unref(element);
  return seconds;
}

std::string masked(const std::string& name, cv::Size size, const std::string& properties,
                   const Pace& pace = {}) {
  return timeItself("frames/NV12/" + name, [=] {
    return maskedFrameSeconds("sigma=20 region-invert=true " + properties, size, pace);
  });
}

std::string behindPerson() { return masked("stretched-mask/20", kMaskSize, ""); }

void addMaskStream() {
  section("A new 256x144 mask for each frame, writable 1920x1080 NV12, sigma 20");
  const std::string background = behindPerson();
  ratio("behind a person, over the plain blur", background, plain("NV12", 20));
  ratio("FFmpeg over ours", ffmpegStretchedMaskBlur("yuv420p", 20, kMaskSize), background);
  const std::string square = masked("square-mask/bare", {256, 256}, "mask-fit=stretch");
  for (const std::string fit : {"letterbox", "stretch"}) {
    ratio("256x256 with levels, smoothing and " + fit + ", over a bare one",
          masked("square-mask/" + fit, {256, 256},
                 "mask-black=0.15 mask-white=0.85 mask-smoothing=0.25 mask-fit=" + fit),
          square);
  }
}

void addMaskAsSigma() {
  section("mask-effect=sigma with a ramp down to 20, writable 1920x1080 NV12");
  cv::Mat ramp(256, 4, CV_8UC1);
  for (int y = 0; y < ramp.rows; ++y) ramp.row(y) = y;
  const std::string ours = timeItself("frames/NV12/sigma-ramp", [=] {
    return maskedFrameSeconds("sigma=20 mask-effect=sigma mask-fit=stretch", ramp.size(), {20, 51},
                              ramp);
  });
  ratio("FFmpeg varblur over ours", ffmpegVariableBlur(20), ours);
}

void addEdges() {
  section("Edges over the plain blur, writable 1920x1080");
  for (const std::string format : {"NV12", "BGRx"}) {
    ratio(format + ", sigma 2", frames(format, "edge", "mode=edge sigma=2"), plain(format, 2));
    ratio(format + ", sigma 2, of luma",
          frames(format, "edge-luma", "mode=edge sigma=2 edge-source=luma"), plain(format, 2));
  }
  ratio("NV12, edge-mask=protect, sigma 3", frames("NV12", "protect", "edge-mask=protect sigma=3"),
        plain("NV12", 3));
}

void addPixelation() {
  section("mode=pixelate over the blur of the same selection, writable 1920x1080");
  const std::string pixelate = "mode=pixelate ";
  for (const std::string format : {"NV12", "YUY2", "P010_10LE", "BGRx"}) {
    for (const double sigma : {4, 10, 48}) {
      ratio(text(format, ", sigma ", sigma),
            frames(format, text("pixelate/", sigma), text(pixelate, "sigma=", sigma)),
            plain(format, sigma));
    }
  }
  ratio("1000 of 32x32", scatteredBoxes(1000, 32, "pixelate"), scatteredBoxes(1000, 32));
  ratio("a feathered face", moving("pixelate/face", {300, 300}, pixelate + kFace),
        moving("face", {300, 300}, kFace));
  ratio("behind a person", masked("pixelate/stretched-mask/20", kMaskSize, pixelate),
        behindPerson());
}

void addPackedFormats() {
  section("A webcam's formats over NV12, writable 1920x1080");
  for (const std::string format : {"YUY2", "UYVY"}) {
    for (const double sigma : {2, 10})
      ratio(text(format, ", sigma ", sigma), plain(format, sigma), plain("NV12", sigma));
  }
}

void addCameraPace() {
  section("With a pause of 33 ms before each frame, over without, writable 1920x1080");
  const auto whole = [](const std::string& format, const std::string& name,
                        const std::string& properties) {
    ratio(format + " " + properties,
          frames(format, "paced/" + name, properties, {}, Pace::ofACamera()),
          frames(format, name, properties));
  };
  for (const std::string format : {"NV12", "YUY2", "P010_10LE", "BGRx"})
    whole(format, "plain/10", "sigma=10");
  whole("NV12", "sharpen", "mode=sharpen sigma=2");
  whole("NV12", "edge", "mode=edge sigma=2");
  ratio("a feathered face", moving("paced/face", {300, 300}, kFace, Pace::ofACamera()),
        moving("face", {300, 300}, kFace));
  const std::string held = kFace + " region-hold=100";
  ratio("the same, held for 100 frames",
        moving("paced/held-face", {300, 300}, held, Pace::ofACamera(100)),
        moving("held-face", {300, 300}, held));
  ratio("behind a person, sigma 20",
        masked("paced/stretched-mask/20", kMaskSize, "", Pace::ofACamera()), behindPerson());
}

/// These settings come from the far ends of what is allowed, for frames of any shape.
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

/// Times a seeded sample of extreme settings once, and then only the slowest of them again.
std::string slowestExtreme(const std::string& format) {
  auto sample = std::make_shared<std::vector<Extreme>>();
  return timeItself("extremes/" + format, [=] {
    const auto time = [&](const Extreme& extreme, int settling) {
      return frameSeconds(format, extreme.properties, {}, extreme.size, {settling, 1});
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
    ratio(format, slowestExtreme(format), plain(format, 10));
}

}  // namespace

void addFrames() {
  addBoxes();
  addMaskStream();
  addMaskAsSigma();
  addEdges();
  addPixelation();
  addPackedFormats();
  addCameraPace();
  addExtremes();
}

}  // namespace xbin::bench
