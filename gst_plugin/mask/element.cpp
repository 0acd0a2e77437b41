/**
 * SECTION:element-xbinomialmask
 *
 * Does what xbinomial does, under a stream of masks, or in boxes that were found on another copy of
 * the video.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 v4l2src ! x.sink  filesrc location=mask.png ! pngdec ! x.mask \
 *     xbinomialmask name=x sigma=20 ! videoconvert ! autovideosink
 * ]|
 */
#include "mask/element.hpp"

#include "base/queued_element.hpp"
#include "common/flags.hpp"
#include "mask/seek.hpp"
#include "mask/timing_watch.hpp"

namespace xbin::gst {
namespace {

class MaskElement final : public QueuedElement {
 public:
  explicit MaskElement(GstElement* element)
      : QueuedElement(element),
        pairing_(element, [this] { state_.attempt([&] { timing_->onSilence(); }); }),
        mask_(addPad("mask")) {
    gst_pad_set_chain_function(mask_, [](GstPad*, GstObject* parent, GstBuffer* buffer) {
      MaskElement& self = of(parent);
      Owned<GstBuffer> mask(buffer);
      return self.guarded([&] {
        self.updateLatency();
        return self.pairing_.addMask(std::move(mask));
      });
    });
    gst_pad_set_event_full_function(mask_, [](GstPad*, GstObject* parent, GstEvent* given) {
      MaskElement& self = of(parent);
      const Owned<GstEvent> event(given);
      if (GST_EVENT_TYPE(given) == GST_EVENT_CAPS) self.forgetLatency();
      return self.guarded([&] { return self.pairing_.addMaskEvent(given); });
    });
    gst_pad_set_query_function(mask_, answerForMasks);
    const auto onLink = +[](GstPad* pad, GstPad* /*peer*/, gpointer parent) {
      of(parent).pairing_.set(&Setup::maskLinked, gst_pad_is_linked(pad) != FALSE);
    };
    for (const char* signal : {"linked", "unlinked"})
      g_signal_connect(mask_, signal, G_CALLBACK(onLink), element);
  }

 private:
  static MaskElement& of(gpointer element) {
    return static_cast<MaskElement&>(QueuedElement::of(element));
  }

  /// Answers a query on the mask pad. Masks never go downstream, so serialised queries do not
  /// either.
  static gboolean answerForMasks(GstPad* pad, GstObject* parent, GstQuery* query) {
    if (!isSerialized(query)) return gst_pad_query_default(pad, parent, query);
    if (GST_QUERY_TYPE(query) != GST_QUERY_ALLOCATION)
      return GST_QUERY_TYPE(query) == GST_QUERY_DRAIN;
    gst_query_add_allocation_meta(query, GST_VIDEO_META_API_TYPE, nullptr);
    return TRUE;
  }

  static Time leadOf(const Options& options) {
    return options.roiTypes->empty() ? 0 : timeOf(options.lead);
  }

  FrameQueue& queue() override { return pairing_; }

  Time ownLatency() const override {
    const Options options = state_.options();
    return options.latency + leadOf(options);
  }

  /// If the masks' branch cannot answer, it counts as not live. The query must not fail, or live
  /// video would wait like a file.
  void askOtherBranch(Latency& latency) override {
    latency.maskLive = askLatency(mask_, latency.upstream).value_or(false);
  }

  void onPropertySet() override { pairing_.set(&Setup::lead, leadOf(state_.options())); }

  /// QoS events stay out of the masks' branch, where they would drop the masks of frames that are
  /// shown.
  bool sendUpstream(Owned<GstEvent> event) override {
    const GstEventType type = GST_EVENT_TYPE(event.get());
    if (type == GST_EVENT_SEEK) return seekBothPads(pairing_, sink_, mask_, event.get());
    if (type == GST_EVENT_LATENCY) gst_pad_push_event(mask_, gst_event_ref(event.get()));
    return QueuedElement::sendUpstream(std::move(event));
  }

  bool start() override {
    timing_.emplace(element_);
    return true;
  }

  void prepare(Slot& slot, Options& options) override {
    SelectionInputs& inputs = slot.inputs;
    inputs.missing = timing_->judge(static_cast<PairedSlot&>(slot), timeOf(options.maskTimeout));
    if (inputs.missing != nullptr) inputs.mask.reset();
  }

  void onFiltered() override { state_.stats().count({.withLateMask = timing_->onFrameSent()}); }

  void onEventLeaving(GstEventType type) override {
    if (type == GST_EVENT_FLUSH_STOP || type == GST_EVENT_STREAM_START) timing_->restart();
    if (type == GST_EVENT_EOS) timing_->onEndOfStream();
  }

  std::optional<TimingWatch> timing_;
  Pairing pairing_;
  GstPad* const mask_;
};

}  // namespace

GType xbinomialMaskType() {
  static const QueuedElement::Description kDescription = {
      "GstXBinomialMask",
      "Gaussian blur, sharpening and edges under a mask",
      "Blurs, sharpens or finds edges where a second stream's masks or boxes say",
      maskSpecs,
      [](GstElement* element) -> QueuedElement* { return new MaskElement(element); },
      true};
  static const GType kType = QueuedElement::registerType(kDescription);
  return kType;
}

}  // namespace xbin::gst
