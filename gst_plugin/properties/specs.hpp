// The names, ranges and defaults of the properties.
#pragma once

#include <gst/gst.h>

#include <vector>

namespace xbin::gst {

/// xbinomial has those before kMaskSource, and xbinomialmask those before kModel.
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
  kFillColor,
  kOvershoot,
  kMaskSource,
  kMaskTimeout,
  kRegionLeadTime,
  kMaskBlack,
  kMaskWhite,
  kMaskSmoothing,
  kMaskFit,
  kMaskEffect,
  kQos,
  kLatency,
  kModel,
  kFaceModel,
  kFaceThreshold,
  kDetectInterval,
  kDetectSize,
  kKeepRegions,
  kIdCount,
};

/// The values of `on-no-detection`.
enum class NoDetection { Pass, Filter, Auto };
/// The value of `mask-source` that follows those of video::MaskSource::Luma and Alpha.
inline constexpr int kAutoMaskSource = 2;
/// The value of xbinomialfaces' `region-shape` that follows those of video::Shape.
inline constexpr int kAutoShape = 2;
enum class MaskFit { Auto, Stretch, Letterbox };

/// By id, and null where an element lacks the property. The caller owns the floating references.
using Specs = std::vector<GParamSpec*>;
Specs allSpecs();
Specs plainSpecs();
Specs maskSpecs();
// Only the plugin with the networks has these two. Each is called once.
Specs faceSpecs();
Specs backgroundSpecs();

void install(GObjectClass* type, const Specs& specs);

}  // namespace xbin::gst
