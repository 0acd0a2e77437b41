/**
 * SECTION:element-xbinomialfaces
 *
 * Finds faces with a small network, and blurs or paints over them.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 v4l2src ! xbinomialfaces ! videoconvert ! autovideosink
 * ]|
 */
#include <array>

#include "networks/elements/bin_type.hpp"
#include "networks/maskers/face_masker.hpp"
#include "video/settings.hpp"

namespace xbin::gst {
namespace {

class FacesBin final : public Bin {
 public:
  explicit FacesBin(GstElement* element)
      : Bin(element, std::make_unique<FaceMasker>(),
            "Lower detect-size, or raise detect-interval and region-lead-time together.") {
    setFilter("roi-types", FaceMasker::kBoxType);
    // The boxes of another frame say nothing of one that the network has skipped.
    setFilter("mask-timeout", 1e-6);
    // For faces that are too small for region-sigma to do much.
    setFilter("sigma", 4.0);
  }

 private:
  void apply(const char* name, const GValue* value) override {
    FaceMasker::Settings& settings = static_cast<FaceMasker&>(masker()).settings;
    const std::string_view property = name;
    if (property == "threshold") {
      settings.threshold = g_value_get_double(value);
    } else if (property == "detect-interval") {
      settings.interval = timeOf(g_value_get_double(value));
    } else if (property == "detect-size") {
      settings.size = g_value_get_int(value);
    } else if (property == "mode") {
      setFilter(name, g_value_get_enum(value));
    } else {
      if (property == "region-lead-time") settings.lead = timeOf(g_value_get_double(value));
      Bin::apply(name, value);
    }
  }

  /// The newest copy waits for the next one, and then there may be several searches in a row.
  Patience patienceAt(Time period) const override {
    return {.forMasks = period + 150 * GST_MSECOND, .inQueue = 150 * GST_MSECOND};
  }
};

GParamSpec* modeSpec() {
  static const std::array<GEnumValue, 3> kModes = {
      {{static_cast<gint>(video::Mode::Blur), "Gaussian blur", "blur"},
       {static_cast<gint>(video::Mode::Fill), "Paint with fill-color, so that nothing remains",
        "fill"},
       {}}};
  return g_param_spec_enum("mode", "Mode", "How faces are hidden",
                           g_enum_register_static("GstXBinomialFacesMode", kModes.data()),
                           kModes[0].value, kAnyTime);
}

/// A video may well have nobody in it.
GParamSpec* noDetectionSpec() {
  GParamSpec* spec = borrowedSpec(kOnNoDetection);
  G_PARAM_SPEC_ENUM(spec)->default_value = static_cast<gint>(NoDetection::Pass);
  return spec;
}

std::vector<GParamSpec*> facesSpecs() {
  return {
      g_param_spec_double("threshold", "Threshold",
                          "How sure the network must be of a new face (lower finds more)", 0.05, 1,
                          0.4, kAnyTime),
      g_param_spec_double("detect-interval", "Detect interval",
                          "The most seconds from one search to the next (0: search every frame)", 0,
                          10, 0.1, kAnyTime),
      g_param_spec_int("detect-size", "Detect size",
                       "The longer side of the picture that the network sees (0: follow the frame)",
                       0, 4096, 0, kAnyTime),
      modeSpec(),
      borrowedSpec(kFillColor),
      borrowedSpec(kRegions),
      noDetectionSpec(),
      borrowedSpec(kRegionShape),
      borrowedSpec(kRegionFeather),
      borrowedSpec(kRegionSigma, 0.2),
      borrowedSpec(kRegionMargin, 0.2),
      borrowedSpec(kRegionHoldTime, 0.3),
      borrowedSpec(kRegionLeadTime, 0.2)};
}

}  // namespace

GType xbinomialFacesType() {
  static const BinKind kKind = {"GstXBinomialFaces", "Face hider",
                                "Finds faces, and blurs or paints over them", facesSpecs,
                                [](GstElement* element) -> Bin* { return new FacesBin(element); }};
  static const GType kType = registerBin(kKind);
  return kType;
}

}  // namespace xbin::gst
