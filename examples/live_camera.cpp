// This example filters a live camera, and changes the mode and sigma from the keyboard while it
// runs.
//
//   live_camera [--input DEVICE|test] [--output FILE.mp4] [--seconds N]
//
// Without a camera it takes a test source, and without a display it writes live_camera.mp4.
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <stdexcept>
#include <string>

#include "pipeline.hpp"

namespace {

/// While a Keyboard lives, the terminal delivers each key as it is pressed, without waiting for
/// Enter.
class Keyboard {
 public:
  Keyboard() : terminal_(tcgetattr(STDIN_FILENO, &before_) == 0) {
    termios raw = before_;
    raw.c_lflag &= ~(ICANON | ECHO);
    if (terminal_) tcsetattr(STDIN_FILENO, TCSANOW, &raw);
  }
  Keyboard(const Keyboard&) = delete;
  Keyboard& operator=(const Keyboard&) = delete;
  ~Keyboard() {
    if (terminal_) tcsetattr(STDIN_FILENO, TCSANOW, &before_);
  }

  /// Returns the next key, or zero if none has been pressed.
  static char next() {
    pollfd input = {STDIN_FILENO, POLLIN, 0};
    char key = 0;
    return poll(&input, 1, 0) > 0 && read(STDIN_FILENO, &key, 1) == 1 ? key : '\0';
  }

 private:
  termios before_ = {};
  bool terminal_;
};

void control(Pipeline& pipeline, double seconds) {
  const Keyboard keyboard;
  std::puts("b: blur   s: sharpen   e: edges   + and -: sigma   q: quit");
  const char* mode = "blur";
  double sigma = 8;
  const gint64 start = g_get_monotonic_time();
  GObject* filter = G_OBJECT(pipeline.element("filter"));
  while (!pipeline.hasEnded(100 * GST_MSECOND)) {
    bool quit = seconds > 0 && static_cast<double>(g_get_monotonic_time() - start) > seconds * 1e6;
    for (char key = Keyboard::next(); key != 0 && !quit; key = Keyboard::next()) {
      if (key == 'b') mode = "blur";
      if (key == 's') mode = "sharpen";
      if (key == 'e') mode = "edge";
      if (key == '+' || key == '=') sigma = std::min(sigma * 1.25, 1000.0);
      if (key == '-') sigma = std::max(sigma / 1.25, 0.25);
      quit = key == 'q';
    }
    gst_util_set_object_arg(filter, "mode", mode);
    g_object_set(filter, "sigma", sigma, nullptr);
    std::printf("\r%-7s  sigma %6.1f ", mode, sigma);
    std::fflush(stdout);
    if (quit) pipeline.end();
  }
  std::puts("");
}

}  // namespace

int main(int argc, char** argv) try {
  gst_init(&argc, &argv);
  std::string source = std::filesystem::exists("/dev/video0") ? "/dev/video0" : "test";
  std::string output;
  double seconds = 0;
  for (int i = 1; i < argc; i += 2) {
    const std::string flag = i + 1 < argc ? argv[i] : "";
    if (flag == "--input") {
      source = argv[i + 1];
    } else if (flag == "--output") {
      output = argv[i + 1];
    } else if (flag == "--seconds" && g_ascii_strtod(argv[i + 1], nullptr) > 0) {
      seconds = g_ascii_strtod(argv[i + 1], nullptr);
    } else {
      throw std::runtime_error(
          "usage: live_camera [--input DEVICE|test] [--output FILE.mp4] [--seconds N]");
    }
  }
  const bool hasDisplay = g_getenv("DISPLAY") != nullptr || g_getenv("WAYLAND_DISPLAY") != nullptr;
  if (output.empty() && !hasDisplay) output = "live_camera.mp4";
  Pipeline pipeline(source, "xbinomial name=filter sigma=8", output);
  pipeline.play();
  control(pipeline, seconds);
  if (!output.empty()) std::printf("Wrote %s\n", output.c_str());
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
