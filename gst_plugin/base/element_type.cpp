// Makes a GObject type of a QueuedElement, and takes it through GStreamer's states.
#include "base/queued_element.hpp"

namespace xbin::gst {
namespace {

struct QueuedInstance {
  GstElement parent;
  QueuedElement* self;
};

struct QueuedClass {
  GstElementClass parent;
  const QueuedElement::Description* description;
};

GstElementClass* plainElementClass() {
  return GST_ELEMENT_CLASS(g_type_class_peek(GST_TYPE_ELEMENT));
}

}  // namespace

QueuedElement& QueuedElement::of(gpointer element) {
  return *static_cast<QueuedInstance*>(element)->self;
}

GType QueuedElement::registerType(const Description& description) {
  GTypeInfo info = {};
  info.class_size = sizeof(QueuedClass);
  info.class_init = initClass;
  info.class_data = &description;
  info.instance_size = sizeof(QueuedInstance);
  // Like GLib itself, this ends the program if its few bytes cannot be allocated.
  info.instance_init = [](GTypeInstance* instance, gpointer type) noexcept {
    reinterpret_cast<QueuedInstance*>(instance)->self =
        static_cast<QueuedClass*>(type)->description->make(GST_ELEMENT_CAST(instance));
  };
  return g_type_register_static(GST_TYPE_ELEMENT, description.typeName, &info, GTypeFlags{});
}

void QueuedElement::initClass(gpointer type, gpointer description) noexcept {
  const Description& described = *static_cast<const Description*>(description);
  static_cast<QueuedClass*>(type)->description = &described;

  GObjectClass* object = G_OBJECT_CLASS(type);
  object->set_property = [](GObject* element, guint id, const GValue* value, GParamSpec*) {
    QueuedElement& self = of(element);
    self.state_.setProperty(id, value);
    self.onPropertySet();
    self.announceLatency();
  };
  object->get_property = [](GObject* element, guint id, GValue* value, GParamSpec*) {
    of(element).state_.getProperty(id, value);
  };
  object->finalize = [](GObject* element) {
    delete &of(element);
    G_OBJECT_CLASS(plainElementClass())->finalize(element);
  };
  install(object, described.specs());

  GstElementClass* element = GST_ELEMENT_CLASS(type);
  element->change_state = [](GstElement* self, GstStateChange change) {
    return of(self).changeState(change);
  };
  gst_element_class_set_static_metadata(element, described.title, "Filter/Effect/Video",
                                        described.purpose, "The xbinomial authors");
  addPadTemplate(element, "sink", GST_PAD_SINK);
  if (described.hasMaskPad) addPadTemplate(element, "mask", GST_PAD_SINK, Rate::Optional);
  addPadTemplate(element, "src", GST_PAD_SRC);
}

GstStateChangeReturn QueuedElement::changeState(GstStateChange change) {
  if (change == GST_STATE_CHANGE_READY_TO_PAUSED) {
    bool started = false;
    state_.attempt([&] { started = state_.start(source_) && start(); });
    if (!started) return GST_STATE_CHANGE_FAILURE;
  }
  queue().setPlaying(GST_STATE_TRANSITION_NEXT(change) == GST_STATE_PLAYING);
  const GstStateChangeReturn result = plainElementClass()->change_state(element_, change);
  if (change == GST_STATE_CHANGE_PAUSED_TO_READY) {
    stop();
    state_.stop();
  }
  return result;
}

/// Starts or stops the output's task. The source pad is deactivated first, and stopping the queue
/// here also releases the threads that wait in the sink pads.
bool QueuedElement::activate(bool active) {
  if (!active) {
    state_.attempt([&] { queue().stop(); });
    return gst_pad_stop_task(source_);
  }
  gst_segment_init(&segment_, GST_FORMAT_UNDEFINED);
  droppedLast_ = false;
  qos_.reset();
  forgetLatency();
  const auto send = [](gpointer self) { static_cast<QueuedElement*>(self)->sendNext(); };
  return state_.attempt([&] { queue().start(); }) &&
         gst_pad_start_task(source_, send, this, nullptr);
}

}  // namespace xbin::gst
