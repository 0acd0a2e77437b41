// The elements' GObject properties.
#pragma once

#include <glib-object.h>

#include <array>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "properties/roi_types.hpp"
#include "properties/specs.hpp"
#include "properties/zones.hpp"
#include "video/mask_interpreter.hpp"

namespace xbin::gst {

/// A box stays while either of the two allows it.
struct Hold {
  int frames = 0;
  double seconds = 0;
};

/// What the properties say, at one moment.
struct Options {
  video::Settings settings;
  Hold hold;
  NoDetection onNoDetection = NoDetection::Auto;
  unsigned threads = 1;
  std::shared_ptr<const Zones> regions;
  std::shared_ptr<const RoiTypes> roiTypes;
  // Only the elements with a queue have these.
  video::MaskHints maskHints = {};
  MaskFit maskFit = MaskFit::Auto;
  double maskSmoothing = 0;
  double maskTimeout = 0;
  double lead = 0;
  bool qos = true;
  GstClockTimeDiff latency = 0;
  // Only xbinomialfaces has these.
  double faceThreshold = 0;
  double detectInterval = 0;
  int detectSize = 0;
  std::shared_ptr<const Zones> keepRegions;
  bool regionsKeepCorners = false;
};

/// Of frames, for the `stats` property.
struct Counts {
  guint64 frames = 0;
  guint64 withoutDetection = 0;
  guint64 withoutMask = 0;
  guint64 withLateMask = 0;
};

/// Any thread may call these.
class Properties {
 public:
  /// They begin with the defaults that the class has installed. With `masks`, the statistics also
  /// count the frames that lacked theirs.
  Properties(GObjectClass* type, bool masks);
  void set(guint id, const GValue* value);
  void get(guint id, GValue* value) const;
  Options snapshot() const;
  /// Empty if it is not set.
  std::string text(Id id) const;

  void resetStats();
  void count(const Counts& more);

 private:
  GstStructure* stats() const;

  bool masks_;
  mutable std::mutex mutex_;
  /// By id. Every kind of value but a text fits a double.
  std::array<double, kIdCount> numbers_ = {};
  std::array<std::optional<std::string>, kIdCount> texts_;
  std::shared_ptr<const Zones> regions_ = std::make_shared<Zones>();
  std::shared_ptr<const Zones> keepRegions_ = regions_;
  std::shared_ptr<const RoiTypes> roiTypes_ = std::make_shared<RoiTypes>();
  Counts counts_;
};

}  // namespace xbin::gst
