// Holds each frame until its mask, and the boxes within the lead, are known.
//
//     the picture's thread --> frames and events --+
//                                                  +--> the output's thread
//     the mask's thread -----> masks --------------+
//
// A pad is let in while the other one is awaited, up to the lead and kSlack more. So neither branch
// of a tee can starve the other.
#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>

#include "pairing/mask_queue.hpp"
#include "pairing/timeline.hpp"

namespace xbin::gst {

/// How far either branch may run ahead of the other, beyond the lead or the latency.
inline constexpr Time kSlack = 2 * GST_SECOND;

/// What goes out next: an event, or a frame.
struct Output {
  Owned<GstEvent> event;
  std::shared_ptr<TimedBuffer> frame = {};
  Time time = 0;
  Companions companions = {};
};

/// Any thread may call it. Only the functions that say so wait.
class Pairing {
 public:
  void start();
  void stop();
  void setLead(Time lead);
  /// The whole latency up to the output, which only a live pipeline has.
  void setLatency(std::optional<Time> latency);
  /// Only a live picture is taken to be unable to wait.
  void setPictureLive(bool live);
  void setMaskLive(bool live);
  void setMaskLinked(bool linked);
  /// During a flushing seek the two pads are at different places, so nothing goes out.
  void setSeeking(bool seeking);
  /// Whether the mask pad has had a flush since setSeeking().
  bool maskWasFlushed() const;
  /// False for a still image, which needs no seek. Waits a moment if that is not yet clear.
  bool masksMove();
  /// Whether both come from one source, or from one file that was opened twice.
  bool streamsAreAlike() const;

  /// Waits for room for a frame or gap, or after the end for the masks to begin. False if it has
  /// given up on the masks.
  bool waitForRoom();
  GstFlowReturn addFrame(Owned<GstBuffer> buffer);
  GstFlowReturn addFrameEvent(Owned<GstEvent> event);
  /// Waits until all has gone out. False if frames are held, which it cannot wait for.
  bool drain();
  void startFlush();
  void stopFlush(guint32 seqnum);

  /// Waits for room.
  GstFlowReturn addMask(Owned<GstBuffer> buffer);
  GstFlowReturn addMaskEvent(GstEvent* event);

  /// The running time of the frame that is held, if any, for a live pipeline's deadline.
  GstClockTime heldTime() const;
  /// With `overdue`, the first frame goes with what there is. A result must be followed by done().
  std::optional<Output> next(bool overdue);
  void done(std::optional<GstFlowReturn> flow);
  /// For a sticky event that met a flush on its way out.
  void putBack(Owned<GstEvent> event);
  /// What downstream said to the last frame.
  GstFlowReturn flow() const;

 private:
  using Clock = std::chrono::steady_clock;
  using Lock = std::unique_lock<std::mutex>;

  template <class Change>
  void change(const Change& apply);
  Time capacity() const { return std::max(lead_, latency_.value_or(0)) + kSlack; }
  Time position() const { return outputs_.empty() ? picture_.position() : outputs_.front().time; }
  bool isFull() const;
  Time leadAt(Time time) const;
  bool isKnown(Time time) const;
  bool holdsAFrame() const;
  bool hasRoom() const;
  bool masksMayBeStarved() const;
  GstFlowReturn refusal() const;
  GstFlowReturn maskRefusal() const;
  void keepOnlyStickyEvents();

  mutable std::mutex mutex_;
  std::condition_variable changed_;
  Time lead_ = 0;
  bool maskLinked_ = false;

  bool running_ = false;
  std::optional<Time> latency_;
  bool seeking_ = false;

  Timeline picture_;
  std::deque<Output> outputs_;
  bool pictureLive_ = true;
  bool flushing_ = false;
  bool sending_ = false;
  bool finished_ = false;  ///< The end of the stream has gone out.
  GstFlowReturn flow_ = GST_FLOW_OK;

  Timeline mask_;
  MaskQueue masks_;
  bool maskLive_ = false;
  bool maskFlushing_ = false;
  bool maskWasFlushed_ = false;
  guint32 maskFlush_ = GST_SEQNUM_INVALID;  ///< The seqnum of its last flush.
  guint64 maskCount_ = 0;
  bool maskUntimed_ = false;  ///< The last one holds until another comes, whenever that is.
  bool awaitsSeek_ = false;   ///< Only the picture was flushed.
  bool awaitedLink_ = false;
  bool starved_ = false;
  Clock::time_point maskLastHeard_;
};

}  // namespace xbin::gst
