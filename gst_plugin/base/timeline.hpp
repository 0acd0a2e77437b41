// The stream that arrives at one pad, in running time.
#pragma once

#include <string>

#include "common/timed_buffer.hpp"

namespace xbin::gst {

class Timeline {
 public:
  Timeline() { gst_segment_init(&segment_, GST_FORMAT_UNDEFINED); }

  /// Takes the serialised events. False for caps that are not taken.
  bool onEvent(GstEvent* event);
  TimedBuffer stamp(Owned<GstBuffer> buffer, std::optional<Time> arrival);
  /// Running time and numbers begin anew.
  void restart();
  /// What has come so far says nothing of the frames to come.
  void forget() { count_ = 0; }

  const GstVideoInfo& info() const { return info_; }
  bool hasCaps() const { return info_.finfo != nullptr; }
  /// Empty until the stream has started. The branches of a tee have the same.
  const std::string& streamId() const { return streamId_; }
  /// Of its last buffer or gap, or zero.
  const StreamPosition& last() const { return last_; }
  /// Whether nothing more will come for this frame of the picture, or for an earlier one.
  bool hasPassed(const TimedBuffer& frame) const;
  bool hasEnded() const { return ended_; }
  /// It has ended or its segment is done, so that nothing more may come.
  bool isAtEnd() const { return ended_ || betweenSegments_; }
  /// The segments that one seek began have the same.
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
