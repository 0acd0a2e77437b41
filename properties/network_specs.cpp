// The properties of the two elements with a network. Their defaults are the core's.
#include <algorithm>

#include "properties/spec_makers.hpp"
#include "vision/faces/cover.hpp"
#include "vision/faces/tracker.hpp"
#include "vision/people/person_masker.hpp"

namespace xbin::properties {
namespace {

void replace(GParamSpec*& spec, GParamSpec* other) {
  g_param_spec_sink(spec);
  spec = other;
}

void setDefault(GParamSpec* spec, double value) {
  G_PARAM_SPEC_DOUBLE(spec)->default_value = value;
}

/// Replaces the `mode` property with one that has only these values. The first is its default.
void narrowMode(Specs& specs, const char* typeName, std::initializer_list<video::Mode> modes) {
  // GLib keeps the values for the life of the process.
  GEnumValue* values = g_new0(GEnumValue, modes.size() + 1);
  std::transform(modes.begin(), modes.end(), values, [&](video::Mode mode) {
    return *g_enum_get_value(G_PARAM_SPEC_ENUM(specs[kMode])->enum_class, static_cast<int>(mode));
  });
  replace(specs[kMode],
          g_param_spec_enum("mode", "Mode", "How it is hidden",
                            g_enum_register_static(typeName, values), values->value, kLive));
}

/// Drops all properties but `ids` and those that both elements have.
Specs ofANetwork(Specs specs, std::vector<guint> ids) {
  ids.insert(ids.end(), {kModel, kThreads, kMode, kFillColor});
  keepOnly(specs, [&](guint id) { return std::count(ids.begin(), ids.end(), id) > 0; });
  G_PARAM_SPEC_UINT(specs[kThreads])->default_value = 0;
  // The worker reads the properties ahead of the output, so none follows a GstController curve.
  for (const guint id : ids)
    specs[id]->flags = static_cast<GParamFlags>(specs[id]->flags & ~kControllableFlag);
  return specs;
}

}  // namespace

Specs faceSpecs() {
  const vision::TrackerSettings tracking;
  const video::Selection selection = vision::faceCoverSettings().selection;
  Specs specs = allSpecs();
  setDefault(specs[kFaceThreshold], tracking.detect.threshold);
  setDefault(specs[kDetectInterval], tracking.interval);
  setDefault(specs[kRegionHoldTime], tracking.hold);
  setDefault(specs[kRegionLeadTime], tracking.lead);
  setDefault(specs[kRegionMargin], selection.margin);
  // A video may well have nobody in it.
  G_PARAM_SPEC_ENUM(specs[kOnNoDetection])->default_value = static_cast<gint>(NoDetection::Pass);
  narrowMode(specs, "GstXBinomialFacesMode",
             {video::Mode::Blur, video::Mode::Fill, video::Mode::Pixelate});
  replace(specs[kRegions],
          g_param_spec_string(
              "regions", "Regions",
              "Also cover these shapes, as \"x,y,w,h;polygon(x y, x y, x y)\" in pixels or %",
              nullptr, kLive));
  replace(specs[kRegionSigma],
          real("region-sigma", "Region sigma",
               "A box's sigma is this fraction of its longer side (0: a fifth)", 0, 1,
               selection.minSigma));
  replace(specs[kRegionShape],
          choice("region-shape", "Region shape", "The shape that a box selects",
                 "GstXBinomialFacesShape", kAutoShape,
                 {{"rectangle", "The whole box"},
                  {"ellipse", "The ellipse inside the box"},
                  {"auto", "Ellipses for faces, and rectangles for regions"}}));
  replace(specs[kRegionFeather],
          real("region-feather", "Region feather",
               "Pixels of soft edge, outside the shape (negative: it follows the face's size)", -1,
               1000, -1));
  return ofANetwork(std::move(specs),
                    {kFaceThreshold, kDetectInterval, kDetectSize, kRegions, kKeepRegions,
                     kOnNoDetection, kRegionShape, kRegionFeather, kRegionSigma, kRegionMargin,
                     kRegionHoldTime, kRegionLeadTime});
}

Specs backgroundSpecs() {
  const vision::PersonOptions masking;
  Specs specs = allSpecs();
  setDefault(specs[kMaskBlack], masking.black);
  setDefault(specs[kMaskWhite], masking.white);
  setDefault(specs[kMaskSmoothing], masking.smoothing);
  narrowMode(specs, "GstXBinomialBackgroundMode", {video::Mode::Blur, video::Mode::Fill});
  replace(specs[kSigma], real("sigma", "Sigma",
                              "The Gaussian's standard deviation, in pixels (negative: a fortieth "
                              "of the frame's longer side)",
                              -1, kMaxSigma, -1));
  return ofANetwork(std::move(specs), {kFaceModel, kSigma, kMaskBlack, kMaskWhite, kMaskSmoothing});
}

}  // namespace xbin::properties
