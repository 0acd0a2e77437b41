// Follows the stream that arrives at one pad, and gives each buffer its position in running time.
#pragma once

#include <string>

#include "common/timed_buffer.hpp"

namespace xbin::gst {

class Timeline {
 public:
  Timeline() { gst_segment_init(&segment_, GST_FORMAT_UNDEFINED); }

  /// Takes each serialised event. Returns false for caps that are not accepted.
  bool onEvent(GstEvent* event);
  TimedBuffer stamp(Owned<GstBuffer> buffer, std::optional<Time> arrival);
  /// Starts running time and numbering anew, in a new epoch.
  void restart();
  /// Makes hasPassed() ignore what has come so far, since that says nothing of the frames to come.
  void forget() { count_ = 0; }

  const GstVideoInfo& info() const { return info_; }
  bool hasCaps() const { return info_.finfo != nullptr; }
  /// The id is empty until the stream has started. The branches of a tee have the same one.
  const std::string& streamId() const { return streamId_; }
  /// Returns the position of the last buffer or gap, which is zero before the first.
  const StreamPosition& last() const { return last_; }
  /// Returns whether this stream will bring nothing more for this video frame, or for an earlier
  /// one.
  bool hasPassed(const TimedBuffer& frame) const;
  bool hasEnded() const { return ended_; }
  /// Returns whether the stream has ended or its segment is done, so that perhaps nothing more
  /// comes.
  bool isAtEnd() const { return ended_ || betweenSegments_; }
  /// The segments that one seek began have the same sequence number.
  guint32 segmentSeqnum() const { return segmentSeqnum_; }

 private:
  void advance(GstClockTime position, GstClockTime duration, bool isGap);

  GstVideoInfo info_ = {};
  GstSegment segment_;
  guint32 segmentSeqnum_ = GST_SEQNUM_INVALID;
  std::string streamId_;
  StreamPosition last_;
  std::optional<Time> lastTimestamp_;
  bool lastIsGap_ = false;
  guint64 count_ = 0;
  bool ended_ = false;
  bool betweenSegments_ = false;
};

}  // namespace xbin::gst
