// This example blurs the frames of a cv::VideoCapture. Without a camera it draws a test scene, and
// without a display it writes capture_loop.avi.
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <opencv2/highgui.hpp>
#include <opencv2/imgproc.hpp>
#include <opencv2/videoio.hpp>
#include <opencv2/xbinomial.hpp>

namespace {

constexpr const char* kOptions =
    "{help h  |   | show this help}"
    "{input   |   | a video file, or 'test'; else the first camera}"
    "{output  |   | an .avi file to write; else a window, which any key closes}"
    "{sigma   | 8 | of the blur}"
    "{frames  | 0 | stop after this many; else a file's length, or 150 when recording}";

void drawTestScene(cv::Mat& frame, int index) {
  frame.create(720, 1280, CV_8UC3);
  frame = cv::Scalar(90, 60, 30);
  cv::circle(frame, {index * 8 % 1280, 360}, 150, {60, 200, 250}, cv::FILLED);
  cv::putText(frame, "xbinomial", {280, 400}, cv::FONT_HERSHEY_SIMPLEX, 5, {255, 255, 255}, 14);
}

}  // namespace

int main(int argc, char** argv) try {
  const cv::CommandLineParser options(argc, argv, kOptions);
  const auto input = options.get<std::string>("input");
  auto output = options.get<std::string>("output");
  const auto sigma = options.get<double>("sigma");
  int frames = options.get<int>("frames");
  if (options.has("help") || !options.check()) {
    options.printErrors();
    options.printMessage();
    return options.check() ? 0 : 1;
  }

  cv::VideoCapture capture;
  const bool fromFile = !input.empty() && input != "test";
  if (fromFile && !capture.open(input)) throw std::runtime_error("cannot open " + input);
  if (input.empty() && !capture.open(0)) std::puts("There is no camera, so this is a test scene.");
  if (output.empty() && std::getenv("DISPLAY") == nullptr &&
      std::getenv("WAYLAND_DISPLAY") == nullptr) {
    output = "capture_loop.avi";
  }
  std::error_code missing;
  if (std::filesystem::equivalent(input, output, missing))
    throw std::runtime_error("the output would overwrite the input");
  if (frames == 0 && !fromFile && !output.empty()) frames = 150;
  const double rate = capture.get(cv::CAP_PROP_FPS) > 0 ? capture.get(cv::CAP_PROP_FPS) : 30;

  cv::VideoWriter writer;
  cv::TickMeter timer;
  cv::Mat frame;
  for (int index = 0; frames == 0 || index < frames; ++index) {
    if (!capture.isOpened()) {
      drawTestScene(frame, index);
    } else if (!capture.read(frame)) {
      break;
    }

    timer.start();
    cv::xbinomial::blur(frame, frame, sigma);
    timer.stop();

    if (output.empty()) {
      cv::imshow("xbinomial", frame);
      if (cv::waitKey(fromFile || !capture.isOpened() ? cvCeil(1000 / rate) : 1) >= 0) break;
    } else if (writer.isOpened() || writer.open(output, cv::VideoWriter::fourcc('M', 'J', 'P', 'G'),
                                                rate, frame.size())) {
      writer.write(frame);
    } else {
      throw std::runtime_error("cannot write " + output);
    }
  }
  std::printf("%d frames, %.2f ms each in the blur\n", static_cast<int>(timer.getCounter()),
              timer.getAvgTimeMilli());
  if (writer.isOpened()) std::printf("Wrote %s\n", output.c_str());
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
