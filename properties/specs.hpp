// The names, ranges and defaults of the properties.
#pragma once

#include <glib-object.h>

#include <vector>

namespace xbin::properties {

/// xbinomial has the properties before kMaskSource, and xbinomialmask those before kModel. So the
/// position of a new id decides which elements get it. The elements with a network list theirs in
/// network_specs.cpp.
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
/// This is `mask-source=auto`. It follows the values of video::MaskSource::Luma and Alpha.
inline constexpr int kAutoMaskSource = 2;
/// This is `region-shape=auto` in xbinomialfaces. It follows the values of video::Shape.
inline constexpr int kAutoShape = 2;
enum class MaskFit { Auto, Stretch, Letterbox };

/// These repeat GStreamer's flags of a property, so that the command needs none of its headers.
inline constexpr int kControllableFlag = 1 << (G_PARAM_USER_SHIFT + 1);
inline constexpr int kMutableReadyFlag = 1 << (G_PARAM_USER_SHIFT + 2);
inline constexpr int kMutablePlayingFlag = 1 << (G_PARAM_USER_SHIFT + 4);

/// The specs are indexed by id. An entry is null if the element lacks that property, and so is
/// kStats, which the plugin adds. The caller owns the floating references.
using Specs = std::vector<GParamSpec*>;
Specs allSpecs();
Specs plainSpecs();
Specs maskSpecs();
// These two are in network_specs.cpp. Each may be called once in a process.
Specs faceSpecs();
Specs backgroundSpecs();

}  // namespace xbin::properties
