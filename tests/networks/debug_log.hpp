// This header reads what the elements write under GST_DEBUG=xbinomial:6, and can delay the worker
// thread as it writes.
#pragma once

#include <gst/gst.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>
#include <string>
#include <vector>

namespace xbin::test {

/// The log must outlive the pipeline.
class DebugLog {
 public:
  static constexpr std::string_view kTaken = "the network takes the frame at +";

  DebugLog() {
    gst_debug_remove_log_function(gst_debug_log_default);
    gst_debug_add_log_function(take, this, nullptr);
    gst_debug_set_active(TRUE);
    gst_debug_set_threshold_for_name("xbinomial", GST_LEVEL_LOG);
  }
  DebugLog(const DebugLog&) = delete;
  DebugLog& operator=(const DebugLog&) = delete;
  ~DebugLog() {
    gst_debug_unset_threshold_for_name("xbinomial");
    gst_debug_remove_log_function_by_data(this);
    gst_debug_add_log_function(gst_debug_log_default, nullptr, nullptr);
  }

  /// Makes the network take this much longer for each frame, from now on.
  void slowDown(int milliseconds) { delay_ = milliseconds; }

  /// While this is on, the network does not get past the frame that it has taken.
  void stall(bool on) { stalled_ = on; }

  /// Returns the running time of the last frame that the network has begun on.
  GstClockTime lastTaken() const { return lastTaken_; }

  /// Returns how many lines contain these words.
  std::size_t count(std::string_view words) {
    const std::lock_guard lock(mutex_);
    return std::count_if(lines_.begin(), lines_.end(), [&](const std::string& line) {
      return line.find(words) != std::string::npos;
    });
  }

 private:
  static void take(GstDebugCategory* /*category*/, GstDebugLevel /*level*/, const gchar* /*file*/,
                   const gchar* /*function*/, gint /*line*/, GObject* /*object*/,
                   GstDebugMessage* message, gpointer data) {
    DebugLog& log = *static_cast<DebugLog*>(data);
    const std::string line = gst_debug_message_get(message);
    if (line.starts_with(kTaken)) {
      g_usleep(1000UL * log.delay_);
      while (log.stalled_) g_usleep(1000);
      // The time is written as 0:00:01.500000000, and no test runs for a minute.
      log.lastTaken_ = std::llround(std::stod(line.substr(kTaken.size() + 5)) * GST_SECOND);
    }
    const std::lock_guard lock(log.mutex_);
    log.lines_.push_back(line);
  }

  std::atomic<int> delay_ = 0;
  std::atomic<bool> stalled_ = false;
  std::atomic<GstClockTime> lastTaken_ = GST_CLOCK_TIME_NONE;
  std::mutex mutex_;
  std::vector<std::string> lines_;
};

}  // namespace xbin::test
