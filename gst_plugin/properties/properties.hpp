// The elements' GObject properties.
#pragma once

#include <glib-object.h>

#include <array>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "boxes/detections.hpp"
#include "properties/roi_types.hpp"
#include "properties/zones.hpp"
#include "video/stretched_mask.hpp"

namespace xbin::gst {

/// What the properties say, at one moment.
struct Options {
  video::Settings settings;
  Hold hold;
  bool filtersWithoutDetection = false;
  unsigned threads = 1;
  std::shared_ptr<const Zones> regions;
  std::shared_ptr<const RoiTypes> roiTypes;
  // Only xbinomialmask has these.
  video::MaskSource maskSource = video::MaskSource::Luma;
  double maskTimeout = 0;
  double lead = 0;
};

/// Any thread may call these.
class Properties {
 public:
  /// With `masks`, also those of xbinomialmask.
  static void install(GObjectClass* type, bool masks);

  Properties();
  void set(guint id, const GValue* value);
  void get(guint id, GValue* value) const;
  Options snapshot() const;

  /// For the `stats` property.
  void resetStats();
  void countFrame(bool lacksDetection);

 private:
  static constexpr std::size_t kMostIds = 32;

  mutable std::mutex mutex_;
  /// By id. Every kind of value but a text fits a double.
  std::array<double, kMostIds> numbers_ = {};
  std::array<std::optional<std::string>, kMostIds> texts_;
  std::shared_ptr<const Zones> regions_ = std::make_shared<Zones>();
  std::shared_ptr<const RoiTypes> roiTypes_ = std::make_shared<RoiTypes>();
  guint64 frames_ = 0;
  guint64 framesWithoutDetection_ = 0;
};

}  // namespace xbin::gst
