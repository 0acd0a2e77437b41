#include "pipeline.hpp"

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <sstream>
#include <stdexcept>
#include <utility>

#include "elements.hpp"

namespace {

volatile std::sig_atomic_t interrupted = 0;

std::string takeText(GError* error) {
  std::string text = error->message;
  g_error_free(error);
  return text;
}

/// Of an error or a warning.
std::string textOf(GstMessage* message) {
  GError* error = nullptr;
  const auto parse = GST_MESSAGE_TYPE(message) == GST_MESSAGE_ERROR ? gst_message_parse_error
                                                                    : gst_message_parse_warning;
  parse(message, &error, nullptr);
  return takeText(error);
}

template <typename Spec>
std::string rangeOf(const Spec* property) {
  std::ostringstream text;
  text << " from " << property->minimum << " to " << property->maximum;
  return text.str();
}

std::string valuesOf(GParamSpec* property) {
  if (G_IS_PARAM_SPEC_DOUBLE(property)) return "a number" + rangeOf(G_PARAM_SPEC_DOUBLE(property));
  if (G_IS_PARAM_SPEC_INT(property)) return "a whole number" + rangeOf(G_PARAM_SPEC_INT(property));
  if (G_IS_PARAM_SPEC_UINT(property))
    return "a whole number" + rangeOf(G_PARAM_SPEC_UINT(property));
  if (G_IS_PARAM_SPEC_BOOLEAN(property)) return "true or false";
  if (!G_IS_PARAM_SPEC_ENUM(property)) return std::string("a ") + g_type_name(property->value_type);
  const GEnumClass* choices = G_PARAM_SPEC_ENUM(property)->enum_class;
  std::string text = choices->values[0].value_nick;
  for (guint i = 1; i < choices->n_values; ++i)
    text +=
        (i + 1 < choices->n_values ? ", " : " or ") + std::string(choices->values[i].value_nick);
  return text;
}

/// When a buffer that passes the pad ends, from the start of the stream. It is 0 if that is
/// unknown.
GstClockTime endOf(const GstBuffer* buffer, GstPad* pad) {
  GstEvent* event = gst_pad_get_sticky_event(pad, GST_EVENT_SEGMENT, 0);
  if (event == nullptr) return 0;
  GstSegment segment;
  gst_event_copy_segment(event, &segment);
  gst_event_unref(event);
  if (segment.format != GST_FORMAT_TIME) return 0;
  const GstClockTime start = gst_segment_to_running_time(&segment, GST_FORMAT_TIME, buffer->pts);
  if (!GST_CLOCK_TIME_IS_VALID(start)) return 0;
  return start + (GST_BUFFER_DURATION_IS_VALID(buffer) ? buffer->duration : 0);
}

double secondsIn(GstClockTime time) { return static_cast<double>(time) / GST_SECOND; }

}  // namespace

void Pipeline::Stop::operator()(GstElement* pipeline) const {
  gst_element_set_state(pipeline, GST_STATE_NULL);
  gst_object_unref(pipeline);
}

Pipeline::Pipeline(const Input& input, const std::string& middle, const std::string& outputPath)
    : output_(outputPath, input), inputIsCutShort_(input.isCutShort()) {
  const std::string line = input.line() + " ! " + middle + " ! " + output_.line();
  GError* error = nullptr;
  GstElement* pipeline =
      gst_parse_launch_full(line.c_str(), nullptr, GST_PARSE_FLAG_FATAL_ERRORS, &error);
  if (error != nullptr) throw std::runtime_error(takeText(error));
  pipeline_.reset(pipeline);
  input.attach(pipeline, [this, pipeline](GstPad* sound) {
    measureSound(sound);
    output_.addSound(pipeline, sound);
  });
  output_.attach(pipeline);
  measureFilter();
}

void Pipeline::set(const std::string& assignment) const {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos) throw std::runtime_error(assignment + " is not PROPERTY=VALUE");
  const std::string name = assignment.substr(0, equals);
  const std::string text = assignment.substr(equals + 1);
  GstElement* filter = element("filter");
  const std::string filterName = GST_OBJECT_NAME(gst_element_get_factory(filter));
  GParamSpec* property = g_object_class_find_property(G_OBJECT_GET_CLASS(filter), name.c_str());
  if (property == nullptr || (property->flags & G_PARAM_WRITABLE) == 0 || name == "name")
    throw std::runtime_error(filterName + " has no property " + name + " to set");

  // GLib would only complain of a value out of range, and go on with the default.
  GValue value = G_VALUE_INIT;
  g_value_init(&value, property->value_type);
  const bool valid =
      gst_value_deserialize(&value, text.c_str()) && !g_param_value_validate(property, &value);
  if (valid) g_object_set_property(G_OBJECT(filter), name.c_str(), &value);
  g_value_unset(&value);
  if (valid) return;
  // The description gives the unit or the notation.
  throw std::runtime_error(filterName + " cannot take " + assignment + ", only " +
                           valuesOf(property) + "\n  " + name + ": " +
                           g_param_spec_get_blurb(property));
}

void Pipeline::play() {
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, [](int) { interrupted = 1; });
  gst_element_set_state(pipeline_.get(), GST_STATE_PLAYING);
}

GstElement* Pipeline::element(const char* name) const { return elementIn(pipeline_.get(), name); }

void Pipeline::end() {
  if (!std::exchange(ending_, true)) gst_element_send_event(pipeline_.get(), gst_event_new_eos());
}

bool Pipeline::hasEnded(GstClockTime timeout) {
  if (interrupted != 0) end();
  GstMessage* message = gst_bus_timed_pop_filtered(
      GST_ELEMENT_BUS(pipeline_.get()), timeout,
      static_cast<GstMessageType>(GST_MESSAGE_EOS | GST_MESSAGE_ERROR | GST_MESSAGE_WARNING));
  if (message == nullptr) return false;
  const GstMessageType type = GST_MESSAGE_TYPE(message);
  const std::string text = type == GST_MESSAGE_EOS ? "" : textOf(message);
  gst_message_unref(message);
  if (type == GST_MESSAGE_ERROR) throw std::runtime_error(text);
  if (type == GST_MESSAGE_WARNING) std::fprintf(stderr, "Warning: %s\n", text.c_str());
  return type == GST_MESSAGE_EOS;
}

void Pipeline::finish() const {
  if (frames_ == 0 && inputIsCutShort_)
    throw std::runtime_error("The input is cut short before its first frame");
  if (frames_ == 0) throw std::runtime_error("No frame came from the input");
  if (!ending_) warnIfCutShort();
  gst_element_set_state(pipeline_.get(), GST_STATE_NULL);
  output_.finish();
}

void Pipeline::warnIfCutShort() const {
  // Demuxers take the end of a file that was cut short for the end of its stream.
  const Progress done = progress();
  // The length is that of the longest track, which need not be the picture.
  const double reached = std::max(done.seconds, secondsIn(soundPosition_));
  if (inputIsCutShort_) {
    std::fprintf(stderr, "Warning: The input is cut short. Its picture ends after %.1f s.\n",
                 done.seconds);
  } else if (reached < 0.95 * done.lengthSeconds - 1) {
    std::fprintf(stderr,
                 "Warning: The picture ends after %.1f of %.1f s. Is the input cut short?\n",
                 done.seconds, done.lengthSeconds);
  }
}

Pipeline::Progress Pipeline::progress() const {
  gint64 length = 0;
  if (!gst_pad_query_duration(padOf(element("upright"), "src"), GST_FORMAT_TIME, &length) ||
      length < 0)
    length = 0;
  return {frames_, static_cast<double>(filterMicroseconds_) / 1e6, secondsIn(position_),
          secondsIn(length)};
}

void Pipeline::measureFilter() {
  GstElement* filter = element("filter");
  addProbe(padOf(filter, "sink"), GST_PAD_PROBE_TYPE_BUFFER, [this](GstPadProbeInfo*) {
    enteredFilter_ = g_get_monotonic_time();
    return GST_PAD_PROBE_OK;
  });
  GstPad* out = padOf(filter, "src");
  addProbe(out, GST_PAD_PROBE_TYPE_BUFFER, [this, out](GstPadProbeInfo* info) {
    filterMicroseconds_ += g_get_monotonic_time() - enteredFilter_;
    ++frames_;
    position_ = std::max(position_.load(), endOf(GST_PAD_PROBE_INFO_BUFFER(info), out));
    return GST_PAD_PROBE_OK;
  });
}

void Pipeline::measureSound(GstPad* pad) {
  addProbe(pad, GST_PAD_PROBE_TYPE_BUFFER, [this, pad](GstPadProbeInfo* info) {
    soundPosition_ = std::max(soundPosition_.load(), endOf(GST_PAD_PROBE_INFO_BUFFER(info), pad));
    return GST_PAD_PROBE_OK;
  });
}
