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
  while (std::optional job = queue_.nextJob(held_.empty() ? nullptr : held_.front().slot.get())) {
    if (state_.attempt([&] { perform(*job); })) continue;
    queue_.fail();
    state_.attempt([&] { reset(); });
  }
}

void Worker::perform(Job& job) {
  using Kind = Job::Kind;
  if (job.kind == Kind::Reset) reset();
  if (job.kind == Kind::Analyse) analyse(job);
  if (job.kind == Kind::Finish) analyser_->finish();
  if (job.kind == Kind::TakeOldest) fillOldest(true);
  while (!held_.empty() && fillOldest(job.kind == Kind::TakeAll)) {
  }
}

void Worker::analyse(Job& job) {
  const Held& frame = held_.emplace_back(job);
  const GstVideoInfo& info = frame.slot->info;
  GST_LOG_OBJECT(element_, "the network takes the frame at %" GST_STIME_FORMAT "%s",
                 GST_STIME_ARGS(frame.slot->start), job.pace.hurried ? ", in a hurry" : "");
  GstVideoRectangle shown = shownPartOf(frame.pixels.get(), info);
  // A window must begin on a whole chroma sample.
  shown.x &= ~1;
  shown.y &= ~1;
  const double pixelAspect = info.par_n > 0 ? 1.0 * info.par_n / info.par_d : 1;
  analyser_->add({frame.mapped.window(shown), job.orientation, pixelAspect}, job.seconds,
                 state_.options(), job.pace);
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
