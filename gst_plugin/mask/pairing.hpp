// Holds each frame until its mask, and the boxes within the lead, are known.
//
//     the video's thread ----> frames and events --+
//                                                  +--> the output's thread
//     the masks' thread -----> masks --------------+
//
// While one pad is awaited, the other keeps accepting buffers, up to the lead or the latency and
// two seconds more. So neither branch of a tee can starve the other.
#pragma once

#include <functional>

#include "base/frame_queue.hpp"
#include "mask/mask_queue.hpp"
#include "mask/seek_guard.hpp"

namespace xbin::gst {

/// What the element tells its queue.
struct Setup {
  Time lead = 0;
  bool maskLinked = false;
  /// During a flushing seek the two pads are at different positions, so nothing goes out.
  bool seeking = false;
};

/// What a seek needs to know of the masks.
struct MaskStream {
  guint64 flushes;
  bool moves;  ///< The pad is linked, and the masks are not a still image.
  bool live;
  bool sharesSource;  ///< The masks come from the video's source, or from the same file opened
                      ///< again.
};

class Pairing final : public FrameQueue {
 public:
  /// The output's thread calls `onSilence` whenever it has waited for masks in vain.
  Pairing(GstElement* element, std::function<void()> onSilence)
      : FrameQueue(element), onSilence_(std::move(onSilence)) {}

  template <class Value>
  void set(Value Setup::*field, std::type_identity_t<Value> value) {
    change([&] { setup_.*field = value; });
  }
  bool holdsManyFrames() const override;
  void waitForRoom() override;

  /// Queues a mask, after waiting for room.
  GstFlowReturn addMask(Owned<GstBuffer> buffer);
  GstFlowReturn addMaskEvent(GstEvent* event);

  /// With `waitIfUnsure`, this waits a moment if the only mask so far may be a still image.
  MaskStream maskStream(bool waitIfUnsure = false);
  /// Records whether a seek of the video has moved the masks' source too.
  void onSeek(bool masksFollow);

 private:
  std::shared_ptr<Slot> makeSlot(TimedBuffer frame) const override;
  const char* awaited() const override;
  std::optional<Time> deadline() const override;
  bool hasRoom() const override;
  bool canDrain() const override { return !holdsAFrame(); }
  void waitWithoutDeadline(Lock& lock) override;
  void onAdded(const Entry& entry) override;
  void onLeaving(const Entry& entry) override;
  void onFlushed(Lock& lock, guint32 seqnum) override;
  void onReset() override;

  void awaitSecondMask(Lock& lock);
  /// Returns the first frame and those within its lead.
  std::vector<SharedBuffer> framesWithinLead() const;
  Time backlog() const;
  bool isFull() const;
  bool sharesSource() const;
  bool lacksFrames() const;
  bool lacksMasks() const;
  bool givesUp() const;
  bool holdsAFrame() const { return lacksFrames() || (lacksMasks() && !givesUp()); }
  GstFlowReturn maskRefusal() const;

  std::function<void()> onSilence_;
  Setup setup_;
  SeekGuard seeks_;
  bool finished_ = false;  ///< The video's end-of-stream event has gone out.
  bool awaitedLink_ = false;

  struct Masks : Timeline {
    MaskQueue queue;
    bool flushing = false;
    guint32 flushSeqnum = GST_SEQNUM_INVALID;
    guint64 flushes = 0;
    /// This is the masks' epoch, if the video's last flush did not reach them. It is cleared once
    /// the next frame has waited for a new epoch.
    std::optional<guint64> epochLeftBehind;
    guint64 total = 0;          ///< This counts the masks of this stream, through all flushes.
    guint64 activityCount = 0;  ///< This counts the buffers and the events.
    bool byArrival = false;  ///< The last mask has Timing::Arrival, and holds until another comes.
    bool silent = false;     ///< The masks were awaited in vain, and are still behind.
    bool awaitedSecond = false;
  } masks_;
};

}  // namespace xbin::gst
