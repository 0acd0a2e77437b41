// The values of the elements' GObject properties, which are also the command's options.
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

namespace xbin::properties {

/// A box is held until both limits have passed.
struct Hold {
  int frames = 0;
  double seconds = 0;
};

/// A snapshot of all properties.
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
  gint64 latency = 0;  ///< The latency is in nanoseconds.
  // Only xbinomialfaces has these.
  double faceThreshold = 0;
  double detectInterval = 0;
  int detectSize = 0;
  std::shared_ptr<const Zones> keepRegions;
  bool regionsKeepCorners = false;
};

/// Stores a number in a GValue of any type but a string. The number must fit that type.
void putNumber(double number, GValue* value);

/// The current values of the properties. Any thread may call these functions.
class Properties {
 public:
  /// Each value begins as the default of its spec in `own`, or in allSpecs() if that one is null.
  explicit Properties(const Specs& own);
  void set(guint id, const GValue* value);
  void get(guint id, GValue* value) const;
  Options snapshot() const;
  /// Returns a string property, which is empty if it is not set.
  std::string text(Id id) const;

 private:
  mutable std::mutex mutex_;
  /// Both arrays are indexed by id. Every kind of value but a string fits a double.
  std::array<double, kIdCount> numbers_ = {};
  std::array<std::optional<std::string>, kIdCount> texts_;
  std::shared_ptr<const Zones> regions_ = std::make_shared<Zones>();
  std::shared_ptr<const Zones> keepRegions_ = regions_;
  std::shared_ptr<const RoiTypes> roiTypes_ = std::make_shared<RoiTypes>();
};

}  // namespace xbin::properties
