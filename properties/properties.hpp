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
  gint64 latency = 0;  ///< In nanoseconds.
  // Only xbinomialfaces has these.
  double faceThreshold = 0;
  double detectInterval = 0;
  int detectSize = 0;
  std::shared_ptr<const Zones> keepRegions;
  bool regionsKeepCorners = false;
};

/// The value may be of any type but a text, and the number must fit that type.
void putNumber(double number, GValue* value);

/// Any thread may call these.
class Properties {
 public:
  /// They begin with the defaults of these specs, and where one is null, with those of allSpecs().
  explicit Properties(const Specs& own);
  void set(guint id, const GValue* value);
  void get(guint id, GValue* value) const;
  Options snapshot() const;
  /// Empty if it is not set.
  std::string text(Id id) const;

 private:
  mutable std::mutex mutex_;
  /// By id. Every kind of value but a text fits a double.
  std::array<double, kIdCount> numbers_ = {};
  std::array<std::optional<std::string>, kIdCount> texts_;
  std::shared_ptr<const Zones> regions_ = std::make_shared<Zones>();
  std::shared_ptr<const Zones> keepRegions_ = regions_;
  std::shared_ptr<const RoiTypes> roiTypes_ = std::make_shared<RoiTypes>();
};

}  // namespace xbin::properties
