// The names, ranges and defaults of the properties.
#pragma once

#include <gst/gst.h>

#include <vector>

namespace xbin::gst {

/// Those from kMaskSource on are only xbinomialmask's.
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
  kIdCount,
};

/// The values of `on-no-detection`.
enum class NoDetection { Pass, Filter, Auto };
/// The value of `mask-source` that follows those of video::MaskSource::Luma and Alpha.
inline constexpr int kAutoMaskSource = 2;

/// By id. The caller owns their floating references.
std::vector<GParamSpec*> makeSpecs();

}  // namespace xbin::gst
