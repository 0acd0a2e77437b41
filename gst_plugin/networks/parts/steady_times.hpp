// Inside the bin, each frame has a later time than the one before.
//
// A frame finds its mask, and its deadline, by its time. One whose timestamp is missing, repeated
// or out of order is lent another, and gets its own back on the way out.
#pragma once

#include "buffers/owned.hpp"
#include "buffers/running_time.hpp"

namespace xbin::gst {

class SteadyTimes {
 public:
  /// `now` is the running time on the clock, for a live stream.
  void lend(Owned<GstBuffer>& frame, const GstSegment& segment, Time period,
            std::optional<Time> now);
  static void takeBack(Owned<GstBuffer>& frame);

 private:
  std::optional<Time> last_;     ///< As the bin sees it.
  std::optional<Time> lastOwn_;  ///< As it came.
  Time step_ = kForever;         ///< The last one forward, between frames' own times.
};

}  // namespace xbin::gst
