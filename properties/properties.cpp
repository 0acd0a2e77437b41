// Stores the values of the properties, and converts them to Options.
#include "properties/properties.hpp"

#include <vector>

namespace xbin::properties {
namespace {

double numberIn(const GValue* value) {
  if (G_VALUE_HOLDS_DOUBLE(value)) return g_value_get_double(value);
  if (G_VALUE_HOLDS_ENUM(value)) return g_value_get_enum(value);
  if (G_VALUE_HOLDS_INT(value)) return g_value_get_int(value);
  if (G_VALUE_HOLDS_UINT64(value)) return static_cast<double>(g_value_get_uint64(value));
  return G_VALUE_HOLDS_UINT(value) ? g_value_get_uint(value) : g_value_get_boolean(value);
}

}  // namespace

void putNumber(double number, GValue* value) {
  if (G_VALUE_HOLDS_DOUBLE(value)) return g_value_set_double(value, number);
  if (G_VALUE_HOLDS_UINT(value)) return g_value_set_uint(value, static_cast<guint>(number));
  if (G_VALUE_HOLDS_UINT64(value)) return g_value_set_uint64(value, static_cast<guint64>(number));
  const auto whole = static_cast<gint>(number);
  if (G_VALUE_HOLDS_ENUM(value)) return g_value_set_enum(value, whole);
  G_VALUE_HOLDS_INT(value) ? g_value_set_int(value, whole) : g_value_set_boolean(value, whole);
}

Properties::Properties(const Specs& own) {
  static const auto* const kSpecs = new std::vector(allSpecs());
  for (guint id = 1; id < kIdCount; ++id) {
    if (id != kStats)
      set(id, g_param_spec_get_default_value(own[id] != nullptr ? own[id] : (*kSpecs)[id]));
  }
}

void Properties::set(guint id, const GValue* value) {
  const std::lock_guard lock(mutex_);
  if (!G_VALUE_HOLDS_STRING(value)) {
    numbers_.at(id) = numberIn(value);
    return;
  }
  const gchar* text = g_value_get_string(value);
  texts_.at(id) = text == nullptr ? std::nullopt : std::optional<std::string>(text);
  if (id == kRegions) regions_ = std::make_shared<Zones>(parseZones(texts_[id].value_or("")));
  if (id == kKeepRegions)
    keepRegions_ = std::make_shared<Zones>(parseZones(texts_[id].value_or("")));
  if (id == kRoiTypes) roiTypes_ = std::make_shared<RoiTypes>(texts_[id].value_or(""));
}

void Properties::get(guint id, GValue* value) const {
  const std::lock_guard lock(mutex_);
  if (!G_VALUE_HOLDS_STRING(value)) return putNumber(numbers_.at(id), value);
  g_value_set_string(value, texts_.at(id) ? texts_[id]->c_str() : nullptr);
}

std::string Properties::text(Id id) const {
  const std::lock_guard lock(mutex_);
  return texts_[id].value_or("");
}

Options Properties::snapshot() const {
  const std::lock_guard lock(mutex_);
  const auto& n = numbers_;
  const auto whole = [&](Id id) { return static_cast<int>(n[id]); };
  const video::Settings settings = {
      .mode = static_cast<video::Mode>(whole(kMode)),
      .blur = {n[kSigma], n[kSigmaY], n[kAngle], static_cast<Method>(whole(kMethod)),
               whole(kDegree), static_cast<Border>(whole(kBorder))},
      .sharpening = {n[kAmount], n[kThreshold], n[kDenoise]},
      .gain = n[kGain],
      .edgeSource = static_cast<EdgeMode>(whole(kEdgeSource)),
      .edgeMask = static_cast<video::EdgeMask>(whole(kEdgeMask)),
      .alphaMode = static_cast<video::AlphaMode>(whole(kAlphaMode)),
      .selection = {.enabled = regions_->given || !roiTypes_->empty(),
                    .shape = n[kRegionShape] == 0 ? video::Shape::Rectangle : video::Shape::Ellipse,
                    .margin = n[kRegionMargin],
                    .feather = n[kRegionFeather],
                    .minSigma = n[kRegionSigma],
                    .invert = whole(kRegionInvert) != 0},
      .fillColor = static_cast<guint32>(n[kFillColor]),
      .overshoot = n[kOvershoot],
      .maskEffect = static_cast<video::MaskEffect>(whole(kMaskEffect))};
  std::optional<video::MaskSource> maskSource;
  if (whole(kMaskSource) != kAutoMaskSource)
    maskSource = static_cast<video::MaskSource>(whole(kMaskSource));
  return {settings,
          {whole(kRegionHold), n[kRegionHoldTime]},
          static_cast<NoDetection>(whole(kOnNoDetection)),
          static_cast<unsigned>(n[kThreads]),
          regions_,
          roiTypes_,
          {maskSource, n[kMaskBlack], n[kMaskWhite], settings.selection.invert, settings.maskEffect,
           video::hides(settings.mode)},
          static_cast<MaskFit>(whole(kMaskFit)),
          n[kMaskSmoothing],
          n[kMaskTimeout],
          n[kRegionLeadTime],
          whole(kQos) != 0,
          static_cast<gint64>(n[kLatency]),
          n[kFaceThreshold],
          n[kDetectInterval],
          whole(kDetectSize),
          keepRegions_,
          whole(kRegionShape) == kAutoShape};
}

}  // namespace xbin::properties
