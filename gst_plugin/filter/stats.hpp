// The `stats` property.
#pragma once

#include <gst/gst.h>

#include <mutex>

namespace xbin::gst {

/// Each member is a number of frames.
struct Counts {
  guint64 frames = 0;
  guint64 withoutDetection = 0;
  guint64 withoutMask = 0;
  guint64 withLateMask = 0;
};

/// Any thread may call these functions.
class Stats {
 public:
  /// With `masks`, the property also counts the frames whose mask was missing or late.
  explicit Stats(bool masks) : masks_(masks) {}

  void reset() {
    const std::lock_guard lock(mutex_);
    counts_ = {};
  }

  void count(const Counts& more) {
    const std::lock_guard lock(mutex_);
    counts_.frames += more.frames;
    counts_.withoutDetection += more.withoutDetection;
    counts_.withoutMask += more.withoutMask;
    counts_.withLateMask += more.withLateMask;
  }

  void get(GValue* value) const {
    const std::lock_guard lock(mutex_);
    GstStructure* stats = gst_structure_new_empty("application/x-xbinomial-stats");
    const auto add = [&](const char* name, guint64 count) {
      gst_structure_set(stats, name, G_TYPE_UINT64, count, nullptr);
    };
    add("frames", counts_.frames);
    add("frames-without-detection", counts_.withoutDetection);
    if (masks_) {
      add("frames-without-mask", counts_.withoutMask);
      add("frames-with-late-mask", counts_.withLateMask);
    }
    g_value_take_boxed(value, stats);
  }

 private:
  bool masks_;
  mutable std::mutex mutex_;
  Counts counts_;
};

}  // namespace xbin::gst
