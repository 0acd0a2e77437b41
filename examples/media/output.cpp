#include "output.hpp"

#include <filesystem>
#include <memory>
#include <stdexcept>

#include "elements.hpp"

namespace {

int channelsOf(GstPad* sound) {
  int channels = 2;
  GstCaps* caps = gst_pad_query_caps(sound, nullptr);
  gst_structure_get_int(gst_caps_get_structure(caps, 0), "channels", &channels);
  gst_caps_unref(caps);
  return channels;
}

}  // namespace

Output::Output(const std::string& path, const Input& input)
    : encoder_(path.empty() ? windowEncoder() : encoderFor(path, input.isPhotograph())) {
  if (path.empty()) return;
  std::error_code missing;
  if (std::filesystem::equivalent(input.path(), path, missing))
    throw std::runtime_error("The output would overwrite the input");
  if (std::filesystem::is_regular_file(input.path()))
    inputBits_ = 8 * static_cast<double>(std::filesystem::file_size(input.path()));
  file_.emplace(path);
}

void Output::attach(GstElement* pipeline) const {
  if (file_) g_object_set(elementIn(pipeline, "file"), "location", file_->path().c_str(), nullptr);
  if (encoder_.fit == nullptr) return;
  GstPad* pad = padOf(elementIn(pipeline, "output"), "sink");
  // A rotation tag changes the format once more before the first frame.
  const auto started = std::make_shared<bool>(false);
  onFirstBuffer(pad, [started] { *started = true; });
  onEvent(pad, GST_EVENT_CAPS, [this, pipeline, started](GstEvent*& event) {
    GstCaps* caps = nullptr;
    gst_event_parse_caps(event, &caps);
    GstVideoInfo picture;
    if (!*started && gst_video_info_from_caps(&picture, caps))
      encoder_.fit(pipeline, picture, inputBitrate(padOf(elementIn(pipeline, "upright"), "src")));
  });
}

void Output::addSound(GstElement* pipeline, GstPad* sound) const {
  if (encoder_.soundLine.empty()) return;
  GError* error = nullptr;
  GstElement* branch = gst_parse_bin_from_description_full(encoder_.soundLine.c_str(),
                                                           /*ghost_unlinked_pads=*/true, nullptr,
                                                           GST_PARSE_FLAG_FATAL_ERRORS, &error);
  if (error != nullptr) {
    postError(pipeline, std::string("Cannot encode the sound: ") + error->message);
    g_error_free(error);
    return;
  }
  if (encoder_.fitSound != nullptr)
    encoder_.fitSound(branch, channelsOf(sound), inputBitrate(sound));
  gst_bin_add(GST_BIN(pipeline), branch);
  gst_element_link_pads(branch, "src", elementIn(pipeline, "muxer"), "audio_%u");
  gst_element_sync_state_with_parent(branch);
  gst_pad_link(sound, padOf(branch, "sink"));
}

void Output::finish() const {
  if (file_) file_->finish();
}

double Output::inputBitrate(GstPad* decoded) const {
  gint64 duration = 0;
  const bool known = gst_pad_query_duration(decoded, GST_FORMAT_TIME, &duration) && duration > 0;
  return known ? inputBits_ * GST_SECOND / static_cast<double>(duration) : 0;
}
