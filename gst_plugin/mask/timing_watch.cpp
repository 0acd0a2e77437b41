// The rules by which a mask expires, and the texts of the warnings about timing.
#include "mask/timing_watch.hpp"

namespace xbin::gst {
namespace {

constexpr Time kMissingPatience = 5 * GST_SECOND;
/// Late masks are watched for this long, so that the advice fits the worst of them.
constexpr Time kLateSample = GST_SECOND / 2;
/// Masks count as stopped after max(kShortestStop, kPausesInAStop * their longest pause).
constexpr Time kShortestStop = GST_SECOND;
constexpr int kPausesInAStop = 4;
constexpr int kFewestInAStream = 3;
constexpr std::size_t kMostUnmatched = 4096;

/// Returns whether the mask was given the frame's own timestamp, in a segment that begins at zero.
bool copiesTimestamp(const SharedBuffer& mask, GstBuffer* frame) {
  return mask && mask->timing == Timing::Timestamp && mask->buffer->pts == frame->pts &&
         static_cast<GstClockTime>(mask->start) == frame->pts;
}

}  // namespace

const char* TimingWatch::judge(const PairedSlot& frame, Time timeout) {
  const Time now = frame.start;
  const SharedBuffer& mask = frame.inputs.mask;
  frame_ = {.position = frame, .hasOwn = mask && orderOf(*mask, frame) == Order::Own};
  onNewMasks(frame);
  // Masks that came in quick succession were made from the video, so the last one soon stops
  // fitting it.
  const bool wereAStream = closeMasks_ >= kFewestInAStream;
  const Time longestPause = wereAStream ? longestClosePause_ : longestPause_;
  frame_.isStale = mask && masks_ > 1 && !frame.masksGoOn &&
                   now - std::max(mask->end, lastNewMaskAt_.value_or(now)) >
                       std::max(kShortestStop, kPausesInAStop * longestPause);

  const char* missing = nullptr;
  if (!mask) {
    missing = frame.outOfSync ? "a seek has parted it from the masks" : "no mask has come for it";
  } else if (timeout > 0 && !frame_.hasOwn && now - mask->end > timeout) {
    missing = "its mask is older than mask-timeout";
  } else if (timeout == 0 && frame_.isStale && wereAStream) {
    missing = "the masks have stopped";
  }
  frame_.hasMask = missing == nullptr;

  if (frame_.isStale) onSilence();
  if (firstLate_ && now - *firstLate_ >= kLateSample) warnOfLateMasks();
  warnOfMistakes(frame);
  missingSince_ = frame_.hasMask ? std::nullopt : std::optional(missingSince_.value_or(now));
  if (missingSince_ && now - *missingSince_ >= kMissingPatience) warnOfMissingMasks();
  return missing;
}

void TimingWatch::onNewMasks(const PairedSlot& frame) {
  if (frame.inputs.consumed.empty()) return;
  for (const SharedBuffer& consumed : frame.inputs.consumed) onMask(*consumed, frame.latency);
  const Time pause = frame.start - std::exchange(lastNewMaskAt_, frame.start).value_or(frame.start);
  const bool isClose = pause <= kShortestStop + kSameTime;
  longestPause_ = std::max(longestPause_, pause);
  closeMasks_ = isClose ? std::min(closeMasks_ + 1, kFewestInAStream) : 1;
  longestClosePause_ = isClose ? std::max(longestClosePause_, pause) : 0;
}

void TimingWatch::warnOfMistakes(const PairedSlot& frame) {
  if (frame.outOfSync) {
    outOfSync_(
        "A seek has taken the video and its masks to different places, so whole frames are "
        "filtered. Seek with the flags FLUSH and ACCURATE, and take the masks from a source that "
        "can seek.");
  } else if (!frame_.hasOwn && copiesTimestamp(frame.next, frame.buffer.get())) {
    mistimed_("The masks have the timestamps of their frames, and so go with frames ",
              (frame.next->start - frame.start) / GST_MSECOND,
              " ms later. Give each the running time of its frame instead, from "
              "gst_segment_to_running_time().");
  } else if (frame.latency && frame.timing != Timing::Timestamp && masks_ > 1) {
    mistimed_(
        "Live frames come without timestamps, so they cannot wait for their masks. Set "
        "do-timestamp=true on the source.");
  }
}

/// A mask is late if a frame that should have had it has gone already.
void TimingWatch::onMask(const TimedBuffer& mask, std::optional<Time> latency) {
  ++masks_;
  if (mask.timing == Timing::Arrival) return unmatched_.clear();
  for (; !unmatched_.empty(); unmatched_.pop_front()) {
    const Frame& frame = unmatched_.front();
    if (orderOf(mask, frame.position) == Order::Later) continue;
    newlyLate_ += frame.hasMask && !frame.isStale ? 1 : 0;
    if (!firstLate_) firstLate_ = frame_.position.start;
    if (latency && mask.arrival)
      worstLateness_ = std::max(worstLateness_, *mask.arrival - mask.start - *latency);
  }
}

guint64 TimingWatch::onFrameSent() {
  if (!frame_.hasOwn) unmatched_.push_back(frame_);
  if (unmatched_.size() > kMostUnmatched) unmatched_.pop_front();
  return std::exchange(newlyLate_, 0) + (frame_.isStale && frame_.hasMask ? 1 : 0);
}

void TimingWatch::onSilence() {
  stopped_(
      "The masks have stopped before the video has. Send masks or gap events up to the "
      "video's end, or set mask-timeout to how long the last one may stay before whole frames "
      "are filtered.");
}

void TimingWatch::onEndOfStream() {
  if (firstLate_) warnOfLateMasks();
  if (missingSince_ && masks_ == 0) warnOfMissingMasks();
}

void TimingWatch::restart() {
  unmatched_.clear();
  lastNewMaskAt_ = missingSince_ = {};
  if (firstLate_) warnOfLateMasks();
}

void TimingWatch::warnOfLateMasks() {
  if (late_.posted() || stopped_.posted()) return;
  if (worstLateness_ <= 0) {
    return late_(
        "Masks come after their frames have gone out under older ones. Give each mask the running "
        "time of its frame, and no duration that reaches past the next mask.");
  }
  guint64 latency = 0;
  g_object_get(element_, "latency", &latency, nullptr);
  constexpr Time kGranularity = 10 * GST_MSECOND;
  const Time enough =
      static_cast<Time>(latency) + worstLateness_ + worstLateness_ / 2 + kGranularity;
  late_("Masks come up to ", worstLateness_ / GST_MSECOND + 1,
        " ms too late, so frames go out under older ones. Set latency=",
        (enough / kGranularity + 1) * kGranularity,
        ", and if the masks' branch cannot keep up, begin it with "
        "\"queue leaky=downstream max-size-buffers=1\".");
}

void TimingWatch::warnOfMissingMasks() {
  // Each of these has named the cause already.
  if (late_.posted() || stopped_.posted() || outOfSync_.posted() || mistimed_.posted()) return;
  missing_(
      "There is no valid mask, so whole frames are filtered. Link the mask pad, give each mask the "
      "running time of its frame, and see that they come more often than mask-timeout.");
}

}  // namespace xbin::gst
