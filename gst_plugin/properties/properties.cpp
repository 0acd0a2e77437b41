#include "properties/properties.hpp"

#include <gst/gst.h>

#include <vector>

namespace xbin::gst {
namespace {

enum Id : guint {
  kMode = 1,
  kSigma,
  kSigmaY,
  kAngle,
  kMethod,
  kDegree,
  kBorder,
  kAmount,
  kThreshold,
  kDenoise,
  kGain,
  kEdgeSource,
  kEdgeMask,
  kAlphaMode,
  kRegions,
  kRoiTypes,
  kRegionShape,
  kRegionMargin,
  kRegionFeather,
  kRegionSigma,
  kRegionHold,
  kRegionInvert,
  kThreads,
  kOnNoDetection,
  kRegionHoldTime,
  kStats,
  kMaskSource,
  kMaskTimeout,
  kRegionLeadTime,
  kIdCount,
};

constexpr auto kLive = static_cast<GParamFlags>(G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS |
                                                GST_PARAM_MUTABLE_PLAYING);
constexpr auto kControllable = static_cast<GParamFlags>(kLive | GST_PARAM_CONTROLLABLE);

struct Choice {
  const char* nick;
  const char* meaning;
};

/// The choices are in the order of the core's enum.
template <class Enum>
GParamSpec* choice(const char* name, const char* label, const char* blurb, const char* typeName,
                   Enum initial, std::initializer_list<Choice> choices) {
  // Both elements share the type.
  if (g_type_from_name(typeName) == 0) {
    // GLib keeps the values for good.
    GEnumValue* values = g_new0(GEnumValue, choices.size() + 1);
    int next = 0;
    for (const auto& [nick, meaning] : choices) {
      values[next] = {next, meaning, nick};
      ++next;
    }
    g_enum_register_static(typeName, values);
  }
  return g_param_spec_enum(name, label, blurb, g_type_from_name(typeName),
                           static_cast<gint>(initial), kControllable);
}

GParamSpec* real(const char* name, const char* label, const char* blurb, double lowest,
                 double highest, double initial) {
  return g_param_spec_double(name, label, blurb, lowest, highest, initial, kControllable);
}

/// By id.
std::vector<GParamSpec*> makeSpecs() {
  std::vector<GParamSpec*> specs(kIdCount);
  specs[kMode] =
      choice("mode", "Mode", "What to do to the picture", "GstXBinomialMode", video::Mode::Blur,
             {{"blur", "Gaussian blur"},
              {"sharpen", "Unsharp masking"},
              {"edge", "The strength of edges, as a grey picture"}});
  specs[kSigma] =
      real("sigma", "Sigma", "The Gaussian's standard deviation, in luma pixels", 0, kMaxSigma, 2);
  specs[kSigmaY] = real("sigma-y", "Sigma Y",
                        "The standard deviation across the axis of sigma (negative: the same)", -1,
                        kMaxSigma, -1);
  specs[kAngle] =
      real("angle", "Angle", "Turns the axis of sigma counter-clockwise, in degrees", -180, 180, 0);
  specs[kMethod] =
      choice("method", "Method", "How the Gaussian is computed", "GstXBinomialMethod", Method::Auto,
             {{"auto", "The fastest way to stay within one 8-bit level"},
              {"binomial", "The extended binomial filter, by running sums"},
              {"direct", "Plain convolution"},
              {"downsample", "Decimate, blur, interpolate"},
              {"recursive", "Young and van Vliet's filter"}});
  specs[kDegree] =
      g_param_spec_int("degree", "Degree", "How many boxes the binomial method convolves", 1,
                       kMaxDegree, 3, kControllable);
  specs[kBorder] = choice("border", "Border", "What lies outside the frame", "GstXBinomialBorder",
                          Border::Normalize,
                          {{"constant", "Black, and transparent where there is alpha"},
                           {"replicate", "The nearest pixel"},
                           {"reflect", "A mirror image, with the last pixel twice"},
                           {"reflect101", "A mirror image, with the last pixel once"},
                           {"wrap", "The opposite side of the frame"},
                           {"normalize", "Nothing: only pixels inside count"}});
  specs[kAmount] =
      real("amount", "Amount", "How much detail sharpening adds (in YUV, to luma only)", 0, 20, 1);
  specs[kThreshold] = real("threshold", "Threshold",
                           "Sharpening leaves out this much contrast, in 8-bit levels", 0, 255, 0);
  specs[kDenoise] =
      real("denoise", "Denoise",
           "How much of the blur sharpening starts from, to smooth faint noise", 0, 1, 0);
  specs[kGain] =
      real("gain", "Gain", "Multiplies the strength of edges, also for edge-mask", 0, 100, 1);
  specs[kEdgeSource] =
      choice("edge-source", "Edge source", "What edges are found in", "GstXBinomialEdgeSource",
             EdgeMode::Color, {{"color", "Red, green and blue"}, {"luma", "Brightness alone"}});
  specs[kEdgeMask] =
      choice("edge-mask", "Edge mask", "Limits blur and sharpening by the picture's edges",
             "GstXBinomialEdgeMask", video::EdgeMask::Off,
             {{"off", "Filter everything"},
              {"protect", "Leave edges alone"},
              {"only", "Filter only edges"}});
  specs[kAlphaMode] = choice("alpha-mode", "Alpha mode", "How formats with alpha are filtered",
                             "GstXBinomialAlphaMode", video::AlphaMode::Straight,
                             {{"straight", "Alpha weights the colours, and is filtered"},
                              {"premultiplied", "Colours and alpha are filtered alike"},
                              {"keep", "Colours are filtered, and alpha is left alone"}});
  specs[kRegions] = g_param_spec_string(
      "regions", "Regions",
      "Filter only these shapes, as \"x,y,w,h;polygon(x y, x y, x y)\" in pixels or % "
      "(a malformed value stops the stream)",
      nullptr, kLive);
  specs[kRoiTypes] = g_param_spec_string(
      "roi-types", "ROI types",
      "Filter only the regions of interest of these types, as \"face,plate\", or \"*\" for all",
      nullptr, kLive);
  specs[kRegionShape] =
      choice("region-shape", "Region shape", "The shape that a box selects",
             "GstXBinomialRegionShape", video::Shape::Rectangle,
             {{"rectangle", "The whole box"}, {"ellipse", "The ellipse inside the box"}});
  specs[kRegionMargin] = real("region-margin", "Region margin",
                              "Grows each side of a box by this fraction of the box", 0, 2, 0);
  specs[kRegionFeather] = real("region-feather", "Region feather",
                               "Pixels of soft edge, outside the shape", 0, 1000, 0);
  specs[kRegionSigma] = real("region-sigma", "Region sigma",
                             "A box's sigma is at least this fraction of its longer side", 0, 1, 0);
  specs[kRegionHold] = g_param_spec_int(
      "region-hold", "Region hold", "Frames for which a detected box stays after it was last seen",
      0, 1000, 0, kControllable);
  specs[kRegionInvert] = g_param_spec_boolean(
      "region-invert", "Region invert", "Filter everything except the boxes", FALSE, kControllable);
  specs[kThreads] =
      g_param_spec_uint("n-threads", "Threads", "The most threads to use (0: one for each core)", 0,
                        G_MAXINT, 1, kControllable);
  specs[kOnNoDetection] =
      choice("on-no-detection", "On no detection",
             "What happens to a frame that no detected or held box of roi-types touches",
             "GstXBinomialOnNoDetection", 0,
             {{"pass", "Filter only the fixed regions"},
              {"filter", "Filter the whole frame, as one box"}});
  specs[kRegionHoldTime] =
      real("region-hold-time", "Region hold time",
           "Seconds for which a detected box stays after it was last seen", 0, 60, 0);
  specs[kStats] = g_param_spec_boxed(
      "stats", "Statistics",
      "The frames, and the frames-without-detection, since the element started", GST_TYPE_STRUCTURE,
      static_cast<GParamFlags>(G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
  specs[kMaskSource] = choice(
      "mask-source", "Mask source", "What of the mask is read", "GstXBinomialMaskSource",
      video::MaskSource::Luma,
      {{"luma", "Its brightness: white is filtered"}, {"alpha", "Its alpha: opaque is filtered"}});
  specs[kMaskTimeout] =
      real("mask-timeout", "Mask timeout",
           "Seconds after its end at which a mask is no longer valid (0: never)", 0, 3600, 0);
  specs[kRegionLeadTime] = g_param_spec_double(
      "region-lead-time", "Region lead time",
      "Seconds for which a detected box also covers the frames before it (adds latency)", 0, 10, 0,
      kLive);
  return specs;
}

double numberIn(const GValue* value) {
  if (G_VALUE_HOLDS_DOUBLE(value)) return g_value_get_double(value);
  if (G_VALUE_HOLDS_ENUM(value)) return g_value_get_enum(value);
  if (G_VALUE_HOLDS_INT(value)) return g_value_get_int(value);
  return G_VALUE_HOLDS_UINT(value) ? g_value_get_uint(value) : g_value_get_boolean(value);
}

void putNumber(double number, GValue* value) {
  if (G_VALUE_HOLDS_DOUBLE(value)) return g_value_set_double(value, number);
  const auto whole = static_cast<gint>(number);
  if (G_VALUE_HOLDS_ENUM(value)) return g_value_set_enum(value, whole);
  if (G_VALUE_HOLDS_INT(value)) return g_value_set_int(value, whole);
  G_VALUE_HOLDS_UINT(value) ? g_value_set_uint(value, whole) : g_value_set_boolean(value, whole);
}

}  // namespace

void Properties::install(GObjectClass* type, bool masks) {
  static_assert(kIdCount <= kMostIds);
  const std::vector<GParamSpec*> specs = makeSpecs();
  for (guint id = 1; id < kIdCount; ++id) {
    if (masks || id < kMaskSource) {
      g_object_class_install_property(type, id, specs[id]);
    } else {
      g_param_spec_sink(specs[id]);
    }
  }
}

Properties::Properties() {
  static const auto* const kSpecs = new std::vector(makeSpecs());
  for (guint id = 1; id < kIdCount; ++id) {
    if (id != kStats) set(id, g_param_spec_get_default_value((*kSpecs)[id]));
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
  if (id == kRoiTypes) roiTypes_ = std::make_shared<RoiTypes>(texts_[id].value_or(""));
}

void Properties::get(guint id, GValue* value) const {
  const std::lock_guard lock(mutex_);
  if (id == kStats)
    return g_value_take_boxed(
        value, gst_structure_new("application/x-xbinomial-stats", "frames", G_TYPE_UINT64, frames_,
                                 "frames-without-detection", G_TYPE_UINT64, framesWithoutDetection_,
                                 nullptr));
  if (!G_VALUE_HOLDS_STRING(value)) return putNumber(numbers_.at(id), value);
  g_value_set_string(value, texts_.at(id) ? texts_[id]->c_str() : nullptr);
}

void Properties::resetStats() {
  const std::lock_guard lock(mutex_);
  frames_ = framesWithoutDetection_ = 0;
}

void Properties::countFrame(bool lacksDetection) {
  const std::lock_guard lock(mutex_);
  ++frames_;
  framesWithoutDetection_ += lacksDetection ? 1 : 0;
}

Options Properties::snapshot() const {
  const std::lock_guard lock(mutex_);
  const auto& n = numbers_;
  const auto whole = [&](Id id) { return static_cast<int>(n[id]); };
  const video::Settings settings = {
      .mode = static_cast<video::Mode>(whole(kMode)),
      .blur = {n[kSigma], n[kSigmaY] < 0 ? n[kSigma] : n[kSigmaY], n[kAngle],
               static_cast<Method>(whole(kMethod)), whole(kDegree),
               static_cast<Border>(whole(kBorder))},
      .sharpening = {n[kAmount], n[kThreshold], n[kDenoise]},
      .gain = n[kGain],
      .edgeSource = static_cast<EdgeMode>(whole(kEdgeSource)),
      .edgeMask = static_cast<video::EdgeMask>(whole(kEdgeMask)),
      .alphaMode = static_cast<video::AlphaMode>(whole(kAlphaMode)),
      .selection = {.enabled = !regions_->list.empty() || !roiTypes_->empty(),
                    .shape = static_cast<video::Shape>(whole(kRegionShape)),
                    .margin = n[kRegionMargin],
                    .feather = n[kRegionFeather],
                    .minSigma = n[kRegionSigma],
                    .invert = whole(kRegionInvert) != 0}};
  return {settings,
          {whole(kRegionHold), n[kRegionHoldTime]},
          whole(kOnNoDetection) != 0,
          static_cast<unsigned>(n[kThreads]),
          regions_,
          roiTypes_,
          static_cast<video::MaskSource>(whole(kMaskSource)),
          n[kMaskTimeout],
          n[kRegionLeadTime]};
}

}  // namespace xbin::gst
