// Holds each frame until the worker has put a result into its slot.
//
//     upstream's thread --> frames and events -----------------> the output's thread
//                              |                          ^
//                              +--> work items --> the worker's thread
//
// A frame of a file waits for as long as that takes. A live frame waits until its deadline, and is
// then covered whole.
#pragma once

#include "base/frame_queue.hpp"
#include "networks/analyser.hpp"
#include "networks/rotation_tags.hpp"
#include "networks/schedule.hpp"

namespace xbin::gst {

struct AnalysisSlot : Slot {
  std::optional<Result> result = {};
  /// A live frame's waiting counts from this running time.
  std::optional<Time> admitted = {};
};

struct WorkItem {
  enum class Kind {
    Analyse,
    TakeOldest,  ///< The later frames that the oldest one waits for are taking too long.
    TakeAll,     ///< All frames that the analyser holds need their results at once.
    Finish,
    Reset,
  };

  Kind kind;
  // Only Analyse has these.
  std::shared_ptr<AnalysisSlot> slot = {};
  /// While this reference lasts, the output's thread cannot cover the frame in place.
  Owned<GstBuffer> pixels = {};
  vision::Orientation orientation = {};
  double seconds = 0;
  Pace pace = {};
};

class AnalysisQueue final : public FrameQueue {
 public:
  using FrameQueue::FrameQueue;

  bool holdsManyFrames() const override { return true; }
  /// Returns the time between frames, by the newest caps.
  Time period() const;
  /// Sets how long the analyser may hold a frame while it waits for later ones.
  void setLead(Time lead);
  /// While the queue is closed, the worker gets no work items, and so ends.
  void setOpen(bool open);

  // The worker's thread calls these.

  /// Waits for a work item, and returns nothing once the queue is closed. `oldest` is the first
  /// frame that the analyser still holds, if any.
  std::optional<WorkItem> nextWorkItem(const AnalysisSlot* oldest);
  void fill(AnalysisSlot& slot, Result result);
  /// Drops the frames, none of which will get a result, and refuses further ones.
  void fail();

 private:
  std::shared_ptr<Slot> makeSlot(TimedBuffer frame) const override;
  const char* awaited() const override;
  std::optional<Time> deadline() const override;
  bool hasRoom() const override;
  void onAdded(const Entry& entry) override;
  void onLeaving(const Entry& entry) override;
  void onFlushed(Lock& lock, guint32 seqnum) override;
  void onReset() override;

  void onEvent(GstEvent* event);
  Time timeForAnalyser(const Slot& frame);

  std::deque<WorkItem> workItems_;
  bool open_ = false;
  Time lead_ = 0;
  Schedule schedule_;
  std::optional<Time> lastTime_;  ///< This is the last frame's time, as the analyser was told it.
  std::string streamId_;
  RotationTags tags_;
};

}  // namespace xbin::gst
