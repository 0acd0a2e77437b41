// Holds each frame until the worker has put a result into its slot.
//
//     upstream's thread --> frames and events -----------------> the output's thread
//                              |                     ^
//                              +--> jobs --> the worker's thread
//
// A file waits for as long as that takes. A live frame waits until its deadline, and is then
// covered whole.
#pragma once

#include "base/frame_queue.hpp"
#include "networks/analyser.hpp"
#include "networks/rotation_tags.hpp"
#include "networks/schedule.hpp"

namespace xbin::gst {

struct AnalysisSlot : Slot {
  std::optional<Result> result = {};
  /// The running time from which a live frame's waiting counts.
  std::optional<Time> admitted = {};
};

struct WorkItem {
  enum class Kind {
    Analyse,
    TakeOldest,  ///< The frames that the oldest one waits for are too long in coming.
    TakeAll,     ///< The same for all frames that the analyser holds.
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
  /// From one frame to the next, by the newest caps.
  Time period() const;
  /// How long the analyser may hold a frame while it waits for later ones.
  void setLead(Time lead);
  /// While it is closed, the worker gets no jobs, and so ends.
  void setOpen(bool open);

  // For the worker's thread.

  /// Waits for a job. `oldest` is the first frame that the analyser still holds, if any.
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
  std::optional<Time> lastTime_;  ///< As the analyser was told it.
  std::string streamId_;
  RotationTags tags_;
};

}  // namespace xbin::gst
