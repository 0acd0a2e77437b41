// The worker's loop, which passes work items to the analyser and its results to the queue.
#include "networks/worker.hpp"

namespace xbin::gst {

Worker::Worker(GstElement* element, AnalysisQueue& queue, const FilterState& state,
               std::unique_ptr<Analyser> analyser)
    : element_(element), queue_(queue), state_(state), analyser_(std::move(analyser)) {
  queue_.setOpen(true);
  thread_ = std::thread([this] { run(); });
}

Worker::~Worker() {
  queue_.setOpen(false);
  thread_.join();
}

void Worker::run() {
  while (std::optional item =
             queue_.nextWorkItem(held_.empty() ? nullptr : held_.front().slot.get())) {
    if (state_.attempt([&] { perform(*item); })) continue;
    queue_.fail();
    state_.attempt([&] { reset(); });
  }
}

void Worker::perform(WorkItem& item) {
  using Kind = WorkItem::Kind;
  if (item.kind == Kind::Reset) reset();
  if (item.kind == Kind::Analyse) analyse(item);
  if (item.kind == Kind::Finish) analyser_->finish();
  if (item.kind == Kind::TakeOldest) fillOldest(true);
  while (!held_.empty() && fillOldest(item.kind == Kind::TakeAll)) {
  }
}

void Worker::analyse(WorkItem& item) {
  const Held& frame = held_.emplace_back(item);
  const GstVideoInfo& info = frame.slot->info;
  GST_LOG_OBJECT(element_, "the network takes the frame at %" GST_STIME_FORMAT "%s",
                 GST_STIME_ARGS(frame.slot->start), item.pace.hurried ? ", in a hurry" : "");
  GstVideoRectangle shown = shownPartOf(frame.pixels.get(), info);
  // A subframe must begin on a whole chroma sample.
  shown.x &= ~1;
  shown.y &= ~1;
  const double pixelAspect = info.par_n > 0 ? 1.0 * info.par_n / info.par_d : 1;
  analyser_->add({frame.mapped.subframe(shown), item.orientation, pixelAspect}, item.seconds,
                 state_.options(), item.pace);
}

bool Worker::fillOldest(bool now) {
  std::optional result = analyser_->take(now);
  if (!result) return false;
  const std::shared_ptr slot = held_.front().slot;
  // The frame can be filtered in place only once this thread has let go of it.
  held_.pop_front();
  queue_.fill(*slot, std::move(*result));
  return true;
}

void Worker::reset() {
  analyser_->reset();
  held_.clear();
}

}  // namespace xbin::gst
