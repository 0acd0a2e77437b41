// The jobs that every filter comes down to. Their arguments have been checked.
//
// All planes of a job share the source's coordinates, and a destination's area says which pixels
// are made. A destination may share memory with a Source in any way, with a PaintJob's base pixel
// for pixel, and with nothing else.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include <xbinomial/params.hpp>

#include "finish/layers.hpp"
#include "finish/sharpen.hpp"
#include "jobs/workspace.hpp"
#include "weighting/weights.hpp"

namespace xbin {

/// An image and how to blur it.
struct Source {
  Plane plane;  ///< Its area begins at 0, 0.
  Params params;
  std::array<int, 2> radii = {AxisSpec::kUncut, AxisSpec::kUncut};
  PerChannel black = {};              ///< What Border::Constant holds.
  int alphaChannel = -1;              ///< The channel that is straight alpha, or -1.
  std::optional<Weights> alpha = {};  ///< Straight alpha that has a plane of its own.
  std::optional<Weights> mask = {};   ///< Picks the pixels that are read and written.

  bool hasAlpha() const { return alphaChannel >= 0 || alpha; }
  bool hasConstantBorder() const { return params.border == Border::Constant; }
  /// What a blur sees beyond a border that repeats no pixels, after any weighting.
  PerChannel outside() const { return hasConstantBorder() && !hasAlpha() ? black : PerChannel{}; }
};

/// A distance beyond which no pixel has any weight to speak of.
inline int influenceOf(const Params& params) {
  return static_cast<int>(8 * std::max(params.sigmaX, params.sigmaY)) + 8;
}

/// Blurs or sharpens.
struct FilterJob {
  Source source;
  Plane destination;
  std::optional<ChannelSharpening> sharpening = {};
  std::optional<Weights> blend = {};  ///< Mixes the result with the source, before the mask.
  /// What the mask does not select keeps the destination's pixels, instead of the source's.
  bool overDestination = false;
};
void run(Workspace& workspace, const FilterJob& job);

/// OpenCV's fixed kernels on unsigned samples: the exact sum, with halves rounded up.
struct ExactJob {
  Plane source;  ///< Its area begins at 0, 0.
  Plane destination;
  std::array<int, 2> radii;
  Border border;  ///< Not Normalize.
};
void run(Workspace& workspace, const ExactJob& job);

struct GradientJob {
  Source source;
  std::array<Plane, 2> destinations;  ///< For dx and dy.
};
void run(Workspace& workspace, const GradientJob& job);

/// The root of the summed squares of the edges in some mixtures of channels.
struct EdgeJob {
  std::vector<Source> sources;  ///< The first is at full resolution, and its kernel sets the scale.
  std::vector<Sum> mixtures;  ///< Terms in the order of the sources. None keeps the channels apart.
  Plane destination;
  double gain = 1;
  double scale = 1;  ///< The destination's levels to one of the sources'.
  /// The result is `flat` plus the strength, but no more than `steepest`. If that is the lower of
  /// the two, the strength is subtracted instead.
  double flat = 0;
  double steepest = destination.format.highest;
  /// How all sources but the first come to full resolution, if they are subsampled across. Then the
  /// first is luma, and there are three mixtures: of luma and chroma, of chroma, and of luma.
  Stretch stretchX = {};
  Stretch stretchY = {};
};
void run(Workspace& workspace, const EdgeJob& job);

/// Sets channels to offset + scale * value, and keeps those where both are zero.
struct PaintJob {
  Plane base;
  Plane destination;
  std::optional<Weights> values;  ///< Not needed if every scale is zero.
  PerChannel scale;
  PerChannel offset;
  std::optional<Weights> mask;
};
void run(Workspace& workspace, const PaintJob& job);

}  // namespace xbin
