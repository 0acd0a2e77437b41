// Holds each frame until its mask, and the boxes within the lead, are known.
//
//     the picture's thread --> frames and events --+
//                                                  +--> the output's thread
//     the mask's thread -----> masks --------------+
//
// A pad is let in while the other one is awaited, up to the lead and two seconds more. So neither
// branch of a tee can starve the other.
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
  /// During a flushing seek the two pads are at different places, so nothing goes out.
  bool seeking = false;
};

/// What a seek needs to know of the masks.
struct MaskStream {
  guint64 flushes;
  bool moves;  ///< It is linked, and not a still image.
  bool live;
  bool isAlike;  ///< It has the picture's source, or the same file opened again.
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

  /// Waits for room.
  GstFlowReturn addMask(Owned<GstBuffer> buffer);
  GstFlowReturn addMaskEvent(GstEvent* event);

  /// With `surely`, it waits a moment if the only mask so far may be a still image.
  MaskStream maskStream(bool surely = false);
  /// Tells whether a seek of the picture has moved the masks' source too.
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
  /// The first frame and those within its lead.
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
  bool finished_ = false;  ///< The end of the picture has gone out.
  bool awaitedLink_ = false;

  struct Masks : Timeline {
    MaskQueue queue;
    bool flushing = false;
    guint32 flushSeqnum = GST_SEQNUM_INVALID;
    guint64 flushes = 0;
    /// The run that the picture's last flush did not reach, until the next frame has waited for it.
    std::optional<guint64> epochLeftBehind;
    guint64 total = 0;       ///< The masks of this stream, through all flushes.
    guint64 heard = 0;       ///< Counts the buffers and the events.
    bool byArrival = false;  ///< The last one holds until another comes.
    bool silent = false;     ///< They were waited for in vain, and are still behind.
    bool awaitedSecond = false;
  } masks_;
};

}  // namespace xbin::gst
