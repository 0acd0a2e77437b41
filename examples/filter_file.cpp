// Runs one of the elements over a video, a photograph or a camera. It is the program behind
// examples/demo, which describes its arguments.
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

#include "media/pipeline.hpp"

namespace {

const std::string kPlainFilter = "xbinomial";
const std::string kFaceFilter = "xbinomialfaces";

struct Arguments {
  std::string element = kPlainFilter;
  std::string input;
  std::string output;
  std::filesystem::path folder;  ///< For the output, if that is not named.
  std::vector<std::string> properties;
};

Arguments parse(const std::vector<std::string>& words) {
  Arguments arguments;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    const bool hasValue = i + 1 < words.size();
    if (word == "--element" && hasValue) {
      arguments.element = words[++i];
    } else if (word == "--input" && hasValue) {
      arguments.input = words[++i];
    } else if (word == "--output" && hasValue) {
      arguments.output = words[++i];
    } else if (word == "--folder" && hasValue) {
      arguments.folder = words[++i];
    } else if (word.find('=') != std::string::npos) {
      arguments.properties.push_back(word);
    } else {
      throw std::runtime_error(
          "usage: filter_file [--element NAME] [--input FILE|DEVICE] "
          "[--output FILE | --folder FOLDER] [PROPERTY=VALUE...]");
    }
  }
  return arguments;
}

/// Empty for a window.
std::string outputFor(const Input& input, const Arguments& arguments) {
  if (!arguments.output.empty()) return arguments.output;
  if (input.isLive() && hasDisplay()) return "";
  const std::string suffix = input.isPhotograph() ? ".png" : ".mp4";
  const std::filesystem::path usual = arguments.folder / ("demo" + suffix);
  std::error_code missing;
  const bool isInput = std::filesystem::equivalent(input.path(), usual, missing);
  return (isInput ? arguments.folder / ("demo-again" + suffix) : usual).string();
}

void showProgress(const Pipeline::Progress& progress, bool onTerminal) {
  std::printf("%d frames, %.1f s", progress.frames, progress.seconds);
  if (progress.lengthSeconds > 0)
    std::printf(", %.0f %%", std::min(100 * progress.seconds / progress.lengthSeconds, 100.0));
  std::putchar(onTerminal ? '\r' : '\n');
  std::fflush(stdout);
}

/// Returns how many seconds it took.
double run(Pipeline& pipeline, bool live) {
  const bool onTerminal = isatty(STDOUT_FILENO) != 0;
  const gint64 start = g_get_monotonic_time();
  pipeline.play();
  if (live) std::puts("Ctrl-C ends it");
  for (gint64 shown = 0; !pipeline.hasEnded(100 * GST_MSECOND);) {
    if (pipeline.wasEndedEarly() && !live) break;
    // A log gets a line every two seconds, and a terminal one line that is kept up to date.
    const gint64 now = g_get_monotonic_time();
    const Pipeline::Progress progress = pipeline.progress();
    if (progress.frames > 0 && (onTerminal || now - shown > 2 * G_USEC_PER_SEC)) {
      showProgress(progress, onTerminal);
      shown = now;
    }
  }
  if (pipeline.wasEndedEarly() && !live)
    throw std::runtime_error("Interrupted: nothing is written");
  showProgress(pipeline.progress(), /*onTerminal=*/false);
  return static_cast<double>(g_get_monotonic_time() - start) / 1e6;
}

/// A face that the network missed leaves no other trace.
void reportFaces(GstElement* filter) {
  GstStructure* stats = nullptr;
  g_object_get(filter, "stats", &stats, nullptr);
  guint64 frames = 0;
  guint64 without = 0;
  gst_structure_get_uint64(stats, "frames", &frames);
  gst_structure_get_uint64(stats, "frames-without-detection", &without);
  gst_structure_free(stats);
  std::printf("Faces were covered in %" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT " frames\n",
              frames - without, frames);
  std::fflush(stdout);
  if (without == frames)
    std::fputs(
        "Warning: No face was found at all. If there is one, try a lower threshold, such as "
        "threshold=0.2\n",
        stderr);
}

}  // namespace

int main(int argc, char** argv) try {
  gst_init(&argc, &argv);
  const Arguments arguments = parse({argv + 1, argv + argc});
  const Input input = arguments.input.empty() ? Input::testClip() : Input(arguments.input);
  const std::string output = outputFor(input, arguments);
  const bool plain = arguments.element == kPlainFilter;

  Pipeline pipeline(input, arguments.element + " name=filter", output);
  if (plain) pipeline.set("sigma=8");
  for (const std::string& property : arguments.properties) pipeline.set(property);
  const double seconds = run(pipeline, input.isLive());
  const Pipeline::Progress done = pipeline.progress();
  pipeline.finish();

  if (!output.empty()) std::printf("Wrote %s\n", output.c_str());
  // The other elements work in threads of their own, where their time cannot be told from waiting.
  if (plain) std::printf("%.0f frames a second in the filter, ", done.frames / done.filterSeconds);
  std::printf("%.0f frames a second in all\n", done.frames / seconds);
  if (arguments.element == kFaceFilter) reportFaces(pipeline.element("filter"));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
