// The masks that a frame may still need, oldest first.
#pragma once

#include <deque>

#include "buffers/timed_buffer.hpp"

namespace xbin::gst {

class MaskQueue {
 public:
  /// It takes the place of those that do not begin before it.
  void add(SharedBuffer mask);
  /// Lets go of those that a newer one has replaced by this time.
  void advanceTo(Time time);
  /// Lets go of the oldest that no frame has reached, until the rest begin within this time.
  void limitTo(Time span);
  void clear() { *this = {}; }

  /// For the frame that begins at this time.
  Companions companionsOf(Time time, Time lead);

  std::size_t size() const { return masks_.size(); }
  bool reachesPast(Time time) const { return !masks_.empty() && masks_.back()->start > time; }

 private:
  std::deque<SharedBuffer> masks_;
  bool firstWasUsed_ = false;
  std::deque<SharedBuffer> skipped_;
};

}  // namespace xbin::gst
