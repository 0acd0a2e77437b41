// Which mask a frame gets: its own, which is the first unused one with its time, or else the newest
// before it.
#pragma once

#include <deque>

#include "mask/paired_slot.hpp"

namespace xbin::gst {

class MaskQueue {
 public:
  void add(std::shared_ptr<TimedBuffer> mask) { unused_.push_back(std::move(mask)); }
  std::size_t size() const { return unused_.size(); }
  std::ptrdiff_t countOwn(const StreamPosition& frame) const;
  /// Chooses among the masks that have come, and uses them up as far as that one.
  void giveTo(PairedSlot& frame);
  /// Appends those that are not later than this place.
  void appendUpTo(const StreamPosition& end, std::vector<SharedBuffer>& masks) const;

  /// Lets go of all but the newest few of those that are earlier than the frame.
  void trimBefore(const StreamPosition& frame);
  /// Whether those that are later than the frame begin within `span`. With `drop`, the oldest of
  /// them go until they do.
  bool fitAfter(const StreamPosition& frame, Time duration, bool drop);

 private:
  std::deque<std::shared_ptr<TimedBuffer>> unused_;
  SharedBuffer current_;  ///< The last frame's.
};

}  // namespace xbin::gst
