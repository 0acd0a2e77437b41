// This fuzzer sends buffers, events, flushes and settings through a Pairing in any order. Each
// frame must go out once, in order, under its own caps and with the right mask, and none may be
// left at the end.
//
// One thread plays the parts of both inputs and the output, so it must never wait: the masks are
// live, and frames do not ask for room. A call that waits all the same shows as a timeout.
#include "any_stream.hpp"
#include "mask/pairing.hpp"
#include "require.hpp"

GST_DEBUG_CATEGORY(xbinomial_debug);

namespace xbin::test {
namespace {

using gst::Owned;
using gst::Setup;

class Driver {
 public:
  explicit Driver(FuzzedDataProvider& choose) : choose_(choose) {
    pairing_.set(&Setup::maskLinked, true);
    restart();
  }

  void step() {
    using D = Driver;
    const auto action =
        choose_.PickValueInArray({&D::addFrame, &D::addFrame, &D::addMask, &D::addMask, &D::send,
                                  &D::send, &D::addFrameEvent, &D::addMaskEvent, &D::flushFrames,
                                  &D::flushMasks, &D::changeASetting, &D::restart});
    (this->*action)();
  }

  void finish() {
    if (flushing_) flushFrames();
    pairing_.set(&Setup::seeking, false);
    pairing_.addEvent(Owned<GstEvent>(gst_event_new_eos()));
    pairing_.addMaskEvent(Owned<GstEvent>(gst_event_new_eos()).get());
    while (const std::optional output = pairing_.next({})) take(*output, GST_FLOW_OK);
    require(awaited_.empty(), "the end of both streams lets every frame out");
    pairing_.drain();
  }

 private:
  void restart() {
    pairing_.stop();
    pairing_.start();
    pairing_.setLatency(latency_);
    awaited_.clear();
    flushing_ = maskFlushing_ = false;
    masks_ = {};
    lastMask_.reset();
    for (const auto begin : {anyCaps, anySegment}) {
      pairing_.addEvent(Owned<GstEvent>(begin(choose_)));
      tellMaskPad(begin(choose_));
    }
  }

  void changeASetting() {
    const gst::Time time = choose_.ConsumeIntegralInRange(0, 100) * GST_SECOND / 10;
    const bool on = choose_.ConsumeBool();
    const int setting = choose_.ConsumeIntegralInRange(0, 4);
    if (setting == 0) pairing_.set(&Setup::lead, lead_ = on ? time : 0);
    if (setting == 1) pairing_.setLatency(latency_ = {on, true, time});
    if (setting == 2) pairing_.set(&Setup::maskLinked, on);
    if (setting == 3) pairing_.set(&Setup::seeking, on);
    if (setting == 4) pairing_.setPlaying(playing_ = on);
  }

  void addFrame() {
    const Owned<GstBuffer> frame = anyBuffer(choose_, ++count_);
    // A frame of live video would be copied, and its reference count would then tell nothing.
    pairing_.setLatency({.maskLive = true});
    pairing_.addFrame(Owned<GstBuffer>(gst_buffer_ref(frame.get())));
    pairing_.setLatency(latency_);
    // The flow return does not tell whether the frame was taken, since it may be downstream's
    // answer to an earlier frame.
    const bool taken = GST_MINI_OBJECT_REFCOUNT_VALUE(frame.get()) > 1;
    if (taken) awaited_.push_back(count_);
    require(!taken || !flushing_, "no frame gets in during a flush");
  }

  void addMask() {
    Owned<GstBuffer> mask = anyBuffer(choose_, ++count_);
    const GstFlowReturn flow = pairing_.addMask(Owned<GstBuffer>(gst_buffer_ref(mask.get())));
    if (flow == GST_FLOW_OK && !gst::isGap(mask.get()))
      lastMask_ = masks_.stamp(std::move(mask), {});
  }

  void addFrameEvent() { pairing_.addEvent(Owned<GstEvent>(anyEvent(choose_))); }
  void addMaskEvent() { tellMaskPad(anyEvent(choose_)); }

  void tellMaskPad(GstEvent* event) {
    pairing_.addMaskEvent(event);
    masks_.onEvent(event);
    gst_event_unref(event);
  }

  /// The two pads' flushes are of one seek if their seqnums are equal.
  guint32 anySeqnum() { return choose_.ConsumeIntegralInRange(1, 2); }

  void flushFrames() {
    flushing_ = !flushing_;
    flushing_ ? pairing_.startFlush() : pairing_.stopFlush(anySeqnum());
    awaited_.clear();
    lastMask_.reset();
  }

  void flushMasks() {
    maskFlushing_ = !maskFlushing_;
    GstEvent* event = maskFlushing_ ? gst_event_new_flush_start() : gst_event_new_flush_stop(TRUE);
    gst_event_set_seqnum(event, anySeqnum());
    tellMaskPad(event);
    lastMask_.reset();
  }

  void send() {
    std::optional output = pairing_.next({});
    if (!output) {
      const gst::Time now = std::min<GstClockTime>(anyTime(choose_), gst::kForever);
      output = pairing_.next(now);
      if (!output) return;
      const gst::Slot* frame = output->slot.get();
      require(
          frame && playing_ && now >= latency_.total() &&
              (frame->timing != gst::Timing::Timestamp || now >= frame->start + latency_.total()),
          "a held frame goes at its deadline only");
    }
    take(*output, choose_.PickValueInArray(
                      {GST_FLOW_OK, GST_FLOW_OK, GST_FLOW_OK, GST_FLOW_EOS, GST_FLOW_ERROR}));
  }

  /// Plays downstream, which answers a frame with `flow`.
  void take(const gst::Entry& output, GstFlowReturn flow) {
    require(!flushing_, "nothing goes out during a flush");
    if (output.event) {
      if (GST_EVENT_TYPE(output.event.get()) == GST_EVENT_CAPS)
        width_ = widthIn(output.event.get());
      return pairing_.done({});
    }
    require(!awaited_.empty() && awaited_.front() == GST_BUFFER_OFFSET(output.slot->buffer.get()),
            "frames go out once, and in order");
    awaited_.pop_front();
    require(output.slot->info.width == width_, "a frame follows its own caps");
    checkMasks(static_cast<const gst::PairedSlot&>(*output.slot));
    pairing_.done(flow);
    if (flow == GST_FLOW_ERROR) awaited_.clear();
  }

  void checkMasks(const gst::PairedSlot& frame) const {
    using gst::Order;
    const gst::SelectionInputs& inputs = frame.inputs;
    const gst::SharedBuffer& mask = inputs.mask;
    if (!inputs.consumed.empty()) {
      require(mask == inputs.consumed.back(), "a frame takes the last mask that it reaches");
      require(orderOf(*mask, frame) != Order::Later, "a new mask is not after its frame");
    }
    if (lastMask_ && !frame.outOfSync && lastMask_->timing == gst::Timing::Timestamp &&
        frame.timing == gst::Timing::Timestamp && orderOf(*lastMask_, frame) == Order::Earlier)
      require(mask && (mask->buffer->offset == lastMask_->buffer->offset ||
                       orderOf(*mask, frame) == Order::Own),
              "a frame takes its own mask, or the newest");
    for (const gst::SharedBuffer& later : inputs.framesAhead)
      require(later->start <= frame.start + lead_ + gst::kJitter, "nothing beyond the lead counts");
  }

  static int widthIn(GstEvent* event) {
    GstCaps* caps = nullptr;
    gst_event_parse_caps(event, &caps);
    return g_value_get_int(gst_structure_get_value(gst_caps_get_structure(caps, 0), "width"));
  }

  FuzzedDataProvider& choose_;
  std::unique_ptr<GstElement, void (*)(gpointer)> element_{gst_bin_new(nullptr), gst_object_unref};
  gst::Pairing pairing_{element_.get(), [] {}};
  gst::Latency latency_ = {.maskLive = true};
  bool playing_ = false;
  gst::Time lead_ = 0;
  bool flushing_ = false;
  bool maskFlushing_ = false;
  guint64 count_ = 0;
  std::deque<guint64> awaited_;  ///< These are the numbers of the frames that have yet to go out.
  int width_ = 0;                ///< This is the width in the last caps that went out.
  gst::Timeline masks_;
  std::optional<gst::TimedBuffer> lastMask_;  ///< This is empty if a flush may have taken the mask.
};

}  // namespace
}  // namespace xbin::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  gst_init(nullptr, nullptr);
  GST_DEBUG_CATEGORY_INIT(xbinomial_debug, "xbinomial", 0, "The queue under the fuzzer");
  FuzzedDataProvider choose(data, size);
  xbin::test::Driver driver(choose);
  while (choose.remaining_bytes() > 0) driver.step();
  driver.finish();
  return 0;
}
