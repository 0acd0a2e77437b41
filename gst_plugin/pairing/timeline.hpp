// The stream that arrives at one pad, in running time.
#pragma once

#include <string>

#include "buffers/timed_buffer.hpp"

namespace xbin::gst {

class Timeline {
 public:
  Timeline() { gst_segment_init(&segment_, GST_FORMAT_UNDEFINED); }

  /// Takes the serialised events. False for caps that are not taken.
  bool see(GstEvent* event);
  /// Without a timestamp, a buffer follows the last one, by the caps' rate.
  std::shared_ptr<TimedBuffer> stamp(Owned<GstBuffer> buffer);
  /// Nothing will come for this time.
  void skip(GstClockTime position, GstClockTime duration);
  /// Running time begins anew.
  void restart();

  bool hasCaps() const { return info_.finfo != nullptr; }
  /// Empty until the stream has started. The branches of a tee have the same.
  const std::string& streamId() const { return streamId_; }
  /// Where its last buffer or gap began.
  Time position() const { return position_; }
  /// Every buffer that begins up to this time has come.
  Time knownUntil() const { return ended_ ? kForever : known_; }
  bool hasEnded() const { return ended_; }
  /// Its segment is done, and another may or may not follow.
  bool isBetweenSegments() const { return betweenSegments_; }
  /// The segments that one seek began have the same.
  guint32 segmentSeqnum() const { return segmentSeqnum_; }

 private:
  /// The running times of the start and the end, which swap in reverse playback.
  std::optional<std::pair<Time, Time>> spanOf(GstClockTime position, GstClockTime duration) const;
  void advance(Time start, Time end);

  GstVideoInfo info_ = {};
  GstSegment segment_;
  guint32 segmentSeqnum_ = GST_SEQNUM_INVALID;
  std::string streamId_;
  Time position_ = 0;
  Time end_ = 0;
  Time known_ = -kForever;
  bool ended_ = false;
  bool betweenSegments_ = false;
};

}  // namespace xbin::gst
