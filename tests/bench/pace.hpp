// A Pace says how frames follow each other while an element is timed.
#pragma once

#include <algorithm>
#include <chrono>
#include <thread>
#include <vector>

namespace xbin::bench {

class Pace {
 public:
  /// A camera leaves a pause before each frame, in which the caches go cold and the core sleeps.
  static Pace ofACamera(int settling = 5) { return {settling, 21, true}; }

  /// The first `settling` frames fill the hold of detected boxes and the caches, and are not timed.
  Pace(int settling = 100, int timed = 51, bool pauses = false)
      : settling_(settling), timed_(timed), pauses_(pauses) {}

  /// Returns the median time of filter(i) in seconds. Each call follows prepare(i).
  template <class Prepare, class Filter>
  double secondsOf(const Prepare& prepare, const Filter& filter) const {
    using Clock = std::chrono::steady_clock;
    std::vector<std::chrono::duration<double>> times;
    for (int i = 0; i < settling_ + timed_; ++i) {
      prepare(i);
      if (pauses_ && i >= settling_) pause();
      const Clock::time_point start = Clock::now();
      filter(i);
      if (i >= settling_) times.emplace_back(Clock::now() - start);
    }
    std::sort(times.begin(), times.end());
    return times[times.size() / 2].count();
  }

  static void pause() { std::this_thread::sleep_for(std::chrono::milliseconds(33)); }

 private:
  int settling_;
  int timed_;
  bool pauses_;
};

}  // namespace xbin::bench
