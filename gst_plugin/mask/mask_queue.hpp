// Decides which mask a frame gets: its own, which is the first unused one with its time, or else
// the newest one before it.
#pragma once

#include <deque>

#include "mask/paired_slot.hpp"

namespace xbin::gst {

class MaskQueue {
 public:
  void add(std::shared_ptr<TimedBuffer> mask) { unused_.push_back(std::move(mask)); }
  std::size_t size() const { return unused_.size(); }
  std::ptrdiff_t countOwn(const StreamPosition& frame) const;
  /// Chooses the frame's mask among those that have come, and removes the unused masks up to that
  /// one.
  void giveTo(PairedSlot& frame);
  /// Appends the unused masks that are not later than `end`.
  void appendUpTo(const StreamPosition& end, std::vector<SharedBuffer>& masks) const;

  /// Drops all but the newest few of the masks that are earlier than the frame.
  void trimBefore(const StreamPosition& frame);
  /// Returns whether the masks that are later than the frame all begin within `duration` of the
  /// first of them. With `drop`, the oldest of them are dropped until they do.
  bool fitAfter(const StreamPosition& frame, Time duration, bool drop);

 private:
  std::deque<std::shared_ptr<TimedBuffer>> unused_;
  SharedBuffer current_;  ///< This is the mask that the last frame got.
};

}  // namespace xbin::gst
