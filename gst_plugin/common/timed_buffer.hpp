// A buffer that waits in a queue, and where it stands in its stream.
#pragma once

#include <memory>

#include "common/owned.hpp"
#include "common/running_time.hpp"

namespace xbin::gst {

/// Some elements send an empty buffer in place of a gap event.
inline bool isGap(GstBuffer* buffer) {
  return GST_BUFFER_FLAG_IS_SET(buffer, GST_BUFFER_FLAG_GAP) && gst_buffer_get_size(buffer) == 0;
}

/// What a buffer's position in its stream is derived from.
enum class Timing {
  Timestamp,
  Rate,     ///< It has no timestamp, but the duration of the buffer before it is known.
  Number,   ///< It has neither, and its times are guesses.
  Arrival,  ///< It is a live mask without a timestamp, which applies as soon as it arrives.
};

/// Where a buffer or a gap stands in its stream.
struct StreamPosition {
  Time start = 0;
  Time end = 0;
  guint64 number = 0;  ///< This counts the buffers and gaps before it, since the last flush.
  Timing timing = Timing::Timestamp;
  /// An epoch is a part of the stream in which time advances. A new one begins at a flush, and
  /// whenever a timestamp fails to advance.
  guint64 epoch = 0;
};

enum class Order { Earlier, Own, Later };

/// Returns whether a mask is earlier than a frame, the frame's own, or later. All pairing rests on
/// this comparison. It goes by time if both have one, and else by number.
inline Order orderOf(const StreamPosition& mask, const StreamPosition& frame) {
  if (mask.timing == Timing::Arrival) return Order::Earlier;
  if (mask.timing == Timing::Number || frame.timing == Timing::Number) {
    if (mask.number == frame.number) return Order::Own;
    return mask.number < frame.number ? Order::Earlier : Order::Later;
  }
  if (std::abs(mask.start - frame.start) <= kSameTime) return Order::Own;
  return mask.start < frame.start ? Order::Earlier : Order::Later;
}

struct TimedBuffer : StreamPosition {
  Owned<GstBuffer> buffer;
  GstVideoInfo info = {};
  /// This is the running time at which the buffer's segment would show stream time zero.
  Time origin = 0;
  /// This is the running time on the clock when the buffer arrived, if there is a clock.
  std::optional<Time> arrival = {};
};
using SharedBuffer = std::shared_ptr<const TimedBuffer>;

}  // namespace xbin::gst
