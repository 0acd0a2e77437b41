// The elements' GObject properties.
#pragma once

#include <glib-object.h>

#include <array>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "boxes/detections.hpp"
#include "masks/fit.hpp"
#include "properties/roi_types.hpp"
#include "properties/specs.hpp"
#include "properties/zones.hpp"
#include "video/mask_interpreter.hpp"

namespace xbin::gst {

/// What the properties say, at one moment.
struct Options {
  video::Settings settings;
  Hold hold;
  NoDetection onNoDetection = NoDetection::Auto;
  unsigned threads = 1;
  std::shared_ptr<const Zones> regions;
  std::shared_ptr<const RoiTypes> roiTypes;
  // Only xbinomialmask has these.
  video::MaskHints maskHints = {};
  MaskFit maskFit = MaskFit::Auto;
  double maskSmoothing = 0;
  double maskTimeout = 0;
  double lead = 0;
  bool qos = true;
  GstClockTimeDiff latency = 0;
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
  /// With `masks`, also those of xbinomialmask.
  static void install(GObjectClass* type, bool masks);

  explicit Properties(bool masks);
  void set(guint id, const GValue* value);
  void get(guint id, GValue* value) const;
  Options snapshot() const;

  void resetStats();
  void count(const Counts& more);

 private:
  static constexpr std::size_t kMostIds = 48;

  GstStructure* stats() const;

  bool masks_;
  mutable std::mutex mutex_;
  /// By id. Every kind of value but a text fits a double.
  std::array<double, kMostIds> numbers_ = {};
  std::array<std::optional<std::string>, kMostIds> texts_;
  std::shared_ptr<const Zones> regions_ = std::make_shared<Zones>();
  std::shared_ptr<const RoiTypes> roiTypes_ = std::make_shared<RoiTypes>();
  Counts counts_;
};

}  // namespace xbin::gst
