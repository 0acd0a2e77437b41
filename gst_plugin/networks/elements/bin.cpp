#include "networks/elements/bin.hpp"

#include "buffers/formats.hpp"

namespace xbin::gst {
namespace {

/// Lets the network work while the frames before and after are decoded and filtered.
constexpr guint kCopiesAhead = 4;
/// For a live stream whose times hardly advance.
constexpr guint kMostLiveCopies = 32;

/// Names begin with ours, since gst_bin_get_by_name() looks inside bins too.
GstElement* addElement(GstElement* bin, const char* factory, const char* name) {
  GstElement* element = gst_element_factory_make(factory, name);
  if (element != nullptr) gst_bin_add(GST_BIN(bin), element);
  return element;
}

Owned<GstPad> padOf(GstElement* element, const char* name) {
  return Owned<GstPad>(gst_element_get_static_pad(element, name));
}

}  // namespace

Bin::Bin(GstElement* element, std::unique_ptr<Masker> masker, const char* cure)
    : element_(element),
      masker_(std::move(masker)),
      cure_(cure),
      splitter_(element, *masker_,
                [this](const GstVideoInfo& info, bool live) { pace(info, live); }),
      analyser_(element, *masker_),
      queue_(addElement(element, "queue", "xbinomial-copies")),
      filter_(addElement(element, "xbinomialmask", "xbinomial-filter")),
      tooSlow_(element, "slow-network"),
      values_(gst_structure_new_empty("properties")) {
  for (const char* name : {"sink", "src"}) {
    GstPadTemplate* kind = gst_element_get_pad_template(element, name);
    gst_element_add_pad(element, gst_ghost_pad_new_no_target_from_template(name, kind));
  }
  if (queue_ != nullptr && filter_ != nullptr) link();
}

Bin::~Bin() { gst_structure_free(values_); }

void Bin::link() {
  const Owned<GstPad> output = padOf(filter_, "src");
  const auto join = [](GstPad* from, GstPad* to) {
    gst_pad_link_full(from, to, GST_PAD_LINK_CHECK_NOTHING);
  };
  gst_ghost_pad_set_target(GST_GHOST_PAD(padOf(element_, "sink").get()), splitter_.sink());
  join(splitter_.frames(), padOf(filter_, "sink").get());
  join(splitter_.copies(), padOf(queue_, "sink").get());
  join(padOf(queue_, "src").get(), analyser_.sink());
  join(analyser_.masks(), padOf(filter_, "mask").get());
  gst_ghost_pad_set_target(GST_GHOST_PAD(padOf(element_, "src").get()), output.get());

  gst_util_set_object_arg(G_OBJECT(filter_), "mask-fit", "stretch");
  gst_pad_add_probe(
      output.get(), GST_PAD_PROBE_TYPE_DATA_DOWNSTREAM,
      [](GstPad*, GstPadProbeInfo* info, gpointer data) {
        Bin& bin = *static_cast<Bin*>(data);
        attempt(bin.element_, [&] { bin.seeOutput(info); });
        return GST_PAD_PROBE_OK;
      },
      this, nullptr);
}

void Bin::setProperty(const GParamSpec* spec, const GValue* value) {
  {
    const std::lock_guard lock(mutex_);
    gst_structure_set_value(values_, spec->name, value);
  }
  if (g_str_equal(spec->name, "n-threads")) analyser_.setThreads(g_value_get_uint(value));
  if (!g_str_equal(spec->name, "model")) apply(spec->name, value);
}

void Bin::apply(const char* name, const GValue* value) {
  if (filter_ != nullptr) g_object_set_property(G_OBJECT(filter_), name, value);
}

void Bin::getProperty(const GParamSpec* spec, GValue* value) const {
  if (g_str_equal(spec->name, "stats")) {
    if (filter_ != nullptr) g_object_get_property(G_OBJECT(filter_), spec->name, value);
    return;
  }
  const std::lock_guard lock(mutex_);
  g_value_copy(gst_structure_get_value(values_, spec->name), value);
}

bool Bin::start() {
  if (queue_ == nullptr || filter_ == nullptr) {
    GST_ELEMENT_ERROR(
        element_, CORE, MISSING_PLUGIN,
        ("The element %s is missing. Install its plugin, or put it on GST_PLUGIN_PATH.",
         filter_ == nullptr ? "xbinomialmask" : "queue"),
        (nullptr));
    return false;
  }
  tooSlow_ = WarnOnce(element_, "slow-network");
  splitter_.reset();
  std::unique_lock lock(mutex_);
  const gchar* given = gst_structure_get_string(values_, "model");
  const std::string path = given != nullptr ? given : "";
  lock.unlock();
  return analyser_.start(path);
}

void Bin::stop() { analyser_.stop(); }

/// A file waits for the network. A live stream goes on without it, and the oldest copies are lost.
void Bin::pace(const GstVideoInfo& info, bool live) const {
  const Patience patience = patienceAt(periodOf(info));
  const auto queued =
      static_cast<guint>(std::clamp<Time>(patience.inQueue / periodOf(info), 1, kMostLiveCopies));
  gst_util_set_object_arg(G_OBJECT(queue_), "leaky", live ? "downstream" : "no");
  g_object_set(queue_, "max-size-buffers", live ? queued : kCopiesAhead, "max-size-bytes", 0U,
               "max-size-time", guint64{0}, nullptr);
  setFilter("latency", static_cast<guint64>(patience.forMasks));
}

void Bin::seeOutput(GstPadProbeInfo* info) {
  if (GST_IS_BUFFER(info->data)) {
    Owned<GstBuffer> frame(GST_PAD_PROBE_INFO_BUFFER(info));
    SteadyTimes::takeBack(frame);
    info->data = frame.release();
    if (!tooSlow_.posted()) warnIfTooSlow();
  } else if (GST_IS_EVENT(info->data) && GST_EVENT_TYPE(info->data) == GST_EVENT_CAPS) {
    GstCaps* caps = nullptr;
    gst_event_parse_caps(GST_PAD_PROBE_INFO_EVENT(info), &caps);
    if (const std::optional format = acceptedInfo(caps)) seeFormat(*format);
  }
}

void Bin::warnIfTooSlow() {
  GstStructure* stats = nullptr;
  guint64 whole = 0;
  g_object_get(filter_, "stats", &stats, nullptr);
  gst_structure_get_uint64(stats, "frames-without-mask", &whole);
  gst_structure_free(stats);
  if (whole == 0) return;
  tooSlow_("The network does not keep up with the video, so some frames are covered whole. ",
           cure_);
}

}  // namespace xbin::gst
