// The names, ranges and defaults of the properties.
#pragma once

#include <glib-object.h>

#include <vector>

namespace xbin::properties {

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

/// GStreamer's flags of a property, so that the command needs none of its headers.
inline constexpr int kControllableFlag = 1 << (G_PARAM_USER_SHIFT + 1);
inline constexpr int kMutableReadyFlag = 1 << (G_PARAM_USER_SHIFT + 2);
inline constexpr int kMutablePlayingFlag = 1 << (G_PARAM_USER_SHIFT + 4);

/// By id, and null where an element lacks the property, and for kStats, which the plugin adds. The
/// caller owns the floating references.
using Specs = std::vector<GParamSpec*>;
Specs allSpecs();
Specs plainSpecs();
Specs maskSpecs();
// These two are in network_specs.cpp. Each may be called once in a process.
Specs faceSpecs();
Specs backgroundSpecs();

}  // namespace xbin::properties
