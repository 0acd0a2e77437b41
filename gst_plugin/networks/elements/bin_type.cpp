#include "networks/elements/bin_type.hpp"

#include <array>

#include "buffers/formats.hpp"

namespace xbin::gst {
namespace {

struct GstXBinomialBin {
  GstBin parent;
  Bin* bin;
};

struct GstXBinomialBinClass {
  GstBinClass parent;
  const BinKind* kind;
};

Bin& binOf(gpointer element) { return *static_cast<GstXBinomialBin*>(element)->bin; }

GstBinClass* plainBinClass() { return GST_BIN_CLASS(g_type_class_peek(GST_TYPE_BIN)); }

GstStateChangeReturn changeState(GstElement* element, GstStateChange change) {
  if (change == GST_STATE_CHANGE_READY_TO_PAUSED) {
    bool started = false;
    attempt(element, [&] { started = binOf(element).start(); });
    if (!started) return GST_STATE_CHANGE_FAILURE;
  }
  const GstStateChangeReturn result =
      GST_ELEMENT_CLASS(plainBinClass())->change_state(element, change);
  if (change == GST_STATE_CHANGE_PAUSED_TO_READY) binOf(element).stop();
  return result;
}

/// These warnings of xbinomialmask advise whoever makes its masks, which is the bin. And a video
/// may well have nobody in it.
bool isForTheBin(GstMessage* message) {
  constexpr std::array kCauses = {"late-masks",  "stopped-masks", "missing-masks", "mistimed-masks",
                                  "faint-masks", "no-boxes",      "other-types"};
  if (GST_MESSAGE_TYPE(message) != GST_MESSAGE_WARNING) return false;
  const GstStructure* details = nullptr;
  gst_message_parse_warning_details(message, &details);
  const gchar* cause = details != nullptr ? gst_structure_get_string(details, "cause") : nullptr;
  return std::any_of(kCauses.begin(), kCauses.end(),
                     [&](const char* ours) { return g_strcmp0(cause, ours) == 0; });
}

void handleMessage(GstBin* bin, GstMessage* message) {
  isForTheBin(message) ? gst_message_unref(message) : plainBinClass()->handle_message(bin, message);
}

void installProperties(GObjectClass* type, std::vector<GParamSpec*> specs) {
  GParamSpec* threads = borrowedSpec(kThreads);
  G_PARAM_SPEC_UINT(threads)->default_value = 0;
  specs.insert(
      specs.end(),
      {g_param_spec_string("model", "Model",
                           "The network's ONNX file (unset: look in $XBINOMIAL_MODELS, then "
                           "in xbinomial/models of the data folders)",
                           nullptr,
                           static_cast<GParamFlags>(G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS |
                                                    GST_PARAM_MUTABLE_READY)),
       threads, borrowedSpec(kStats)});
  guint id = 0;
  for (GParamSpec* spec : specs) {
    // So every default is applied just as a user's value is.
    if ((spec->flags & G_PARAM_WRITABLE) != 0)
      spec->flags = static_cast<GParamFlags>(spec->flags | G_PARAM_CONSTRUCT);
    g_object_class_install_property(type, ++id, spec);
  }
}

// Like GLib itself, these two end the program if their few bytes cannot be had.
void initBin(GTypeInstance* instance, gpointer type) noexcept {
  const BinKind& kind = *static_cast<GstXBinomialBinClass*>(type)->kind;
  reinterpret_cast<GstXBinomialBin*>(instance)->bin = kind.make(GST_ELEMENT_CAST(instance));
}

void initBinClass(gpointer type, gpointer data) noexcept {
  const BinKind& kind = *static_cast<const BinKind*>(data);
  static_cast<GstXBinomialBinClass*>(type)->kind = &kind;
  GST_BIN_CLASS(type)->handle_message = handleMessage;

  GObjectClass* object = G_OBJECT_CLASS(type);
  object->set_property = [](GObject* self, guint, const GValue* value, GParamSpec* spec) {
    attempt(GST_ELEMENT(self), [&] { binOf(self).setProperty(spec, value); });
  };
  object->get_property = [](GObject* self, guint, GValue* value, GParamSpec* spec) {
    attempt(GST_ELEMENT(self), [&] { binOf(self).getProperty(spec, value); });
  };
  object->finalize = [](GObject* self) {
    delete &binOf(self);
    G_OBJECT_CLASS(plainBinClass())->finalize(self);
  };
  installProperties(object, kind.makeSpecs());

  GstElementClass* element = GST_ELEMENT_CLASS(type);
  element->change_state = changeState;
  gst_element_class_set_static_metadata(element, kind.title, "Filter/Effect/Video",
                                        kind.description, "The xbinomial authors");
  const Owned<GstCaps> caps(supportedCaps(Rate::Required));
  for (const auto& [name, direction] : {std::pair("sink", GST_PAD_SINK), {"src", GST_PAD_SRC}}) {
    gst_element_class_add_pad_template(
        element, gst_pad_template_new(name, direction, GST_PAD_ALWAYS, caps.get()));
  }
}

}  // namespace

GType registerBin(const BinKind& kind) {
  GTypeInfo info = {};
  info.class_size = sizeof(GstXBinomialBinClass);
  info.class_init = initBinClass;
  info.class_data = &kind;
  info.instance_size = sizeof(GstXBinomialBin);
  info.instance_init = initBin;
  return g_type_register_static(GST_TYPE_BIN, kind.typeName, &info, GTypeFlags{});
}

GParamSpec* borrowedSpec(Id id) {
  std::vector specs = makeSpecs();
  GParamSpec* spec = std::exchange(specs[id], nullptr);
  for (GParamSpec* other : specs) {
    if (other != nullptr) g_param_spec_sink(other);
  }
  // The bin follows no GstController curves.
  spec->flags = static_cast<GParamFlags>(spec->flags & ~GST_PARAM_CONTROLLABLE);
  return spec;
}

GParamSpec* borrowedSpec(Id id, double initial) {
  GParamSpec* spec = borrowedSpec(id);
  G_PARAM_SPEC_DOUBLE(spec)->default_value = initial;
  return spec;
}

}  // namespace xbin::gst
