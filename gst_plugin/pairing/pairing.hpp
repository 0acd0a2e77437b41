// Holds each frame until its mask, and the boxes within the lead, are known.
//
//     the picture's thread --> frames and events --+
//                                                  +--> the output's thread
//     the mask's thread -----> masks --------------+
//
// A pad is let in while the other one is awaited, up to the lead and two seconds more. So neither
// branch of a tee can starve the other.
#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>

#include "pairing/frame_queue.hpp"
#include "pairing/mask_queue.hpp"
#include "pairing/timeline.hpp"

namespace xbin::gst {

/// What the element and the pipeline around it are like.
struct Setup {
  Time lead = 0;
  /// The whole latency up to the output, which only a live pipeline has.
  std::optional<Time> latency = {};
  bool pictureLive = true;  ///< Only a live picture is taken to be unable to wait.
  bool maskLive = false;
  bool maskLinked = false;
  /// During a flushing seek the two pads are at different places, so nothing goes out.
  bool seeking = false;
};

/// What a seek needs to know of the masks.
struct MaskStream {
  guint64 run;
  guint64 flushes;
  bool moves;  ///< It is linked, and not a still image.
  bool live;
  bool isAlike;  ///< It has the picture's source, or the same file opened again.
};

/// Any thread may call it. Only the functions that say so wait.
class Pairing {
 public:
  void start();
  void stop();
  template <class Value>
  void set(Value Setup::*field, std::type_identity_t<Value> value) {
    change([&] { setup_.*field = value; });
  }
  /// With `surely`, it waits a moment if the only mask so far may be a still image.
  MaskStream maskStream(bool surely = false);

  /// Waits for room for a frame or a gap.
  void waitForRoom();
  GstFlowReturn addFrame(Owned<GstBuffer> buffer);
  GstFlowReturn addFrameEvent(Owned<GstEvent> event);
  /// Waits until all has gone out. False if frames are held, which it cannot wait for.
  bool drain();
  void startFlush();
  /// Gives the run of masks that the flush has left behind, if it has. It may wait a moment to
  /// tell.
  std::optional<guint64> stopFlush(guint32 seqnum);

  /// Waits for room. `arrival` is the running time on the clock.
  GstFlowReturn addMask(Owned<GstBuffer> buffer, std::optional<Time> arrival);
  GstFlowReturn addMaskEvent(GstEvent* event);

  /// Where nothing is live, waits for the masks that hold up the output. False if they have
  /// stopped.
  bool waitForMasks();
  /// The running time of the frame that is held, if any, for a live pipeline's deadline.
  GstClockTime heldTime() const;
  /// With `overdue`, the first frame goes with what there is. A result must be followed by done().
  std::optional<Output> next(bool overdue);
  void done(std::optional<GstFlowReturn> flow);
  /// For an event that met a flush on its way out.
  void putBack(Owned<GstEvent> event);
  /// What downstream said to the last frame.
  GstFlowReturn flow() const;

 private:
  using Clock = std::chrono::steady_clock;
  using Lock = std::unique_lock<std::mutex>;

  template <class Change>
  void change(const Change& apply) {
    const Lock lock(mutex_);
    apply();
    changed_.notify_all();
  }
  void awaitSecondMask(Lock& lock);
  Time backlog() const;
  bool isFull() const;
  bool sharesSource() const;
  bool lacksMasks() const;
  bool givesUp() const;
  bool holdsAFrame() const;
  GstFlowReturn refusal() const;
  GstFlowReturn maskRefusal() const;

  mutable std::mutex mutex_;
  std::condition_variable changed_;
  Setup setup_;
  bool running_ = false;
  bool sending_ = false;

  struct Picture : Timeline {
    FrameQueue queue;
    bool flushing = false;
    bool finished = false;  ///< The end of the stream has gone out.
    bool awaitedLink = false;
    GstFlowReturn flow = GST_FLOW_OK;
  } picture_;

  struct Masks : Timeline {
    MaskQueue queue;
    bool flushing = false;
    guint32 flushSeqnum = GST_SEQNUM_INVALID;
    guint64 flushes = 0;
    std::optional<guint64> runLeftBehind;  ///< By a flush of the picture, a moment ago.
    guint64 total = 0;                     ///< The masks of this stream, through all flushes.
    bool byArrival = false;                ///< The last one holds until another comes.
    bool silent = false;                   ///< They were waited for in vain, and are still behind.
    bool awaitedSecond = false;
    Clock::time_point lastHeard;
  } masks_;
};

}  // namespace xbin::gst
