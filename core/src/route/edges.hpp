// Chooses the route of an edge filter: a route for each source, and how their channels are mixed.
#pragma once

#include "postprocess/channel_rows.hpp"
#include "route/route.hpp"

namespace xbin {

/// Finds the strength of the edges in some mixtures, which are weighted sums of channels:
///
///     strength = sqrt(the sum over all mixtures of edge(mixture)^2)
struct EdgeJob {
  /// The first source is at full resolution, and its filter kernel sets the scale.
  std::vector<Source> sources;
  /// Each mixture's terms are in the order of the sources. Without any mixtures, each channel gets
  /// its own edges.
  std::vector<Sum> mixtures;
  Plane destination;
  double gain = 1;
  double scale = 1;  ///< One level of the sources equals this many of the destination.
  /// The result is
  ///
  ///     min(flat + strength, steepest)   if steepest >= flat
  ///     max(flat - strength, steepest)   otherwise
  double flat = 0;
  double steepest = destination.format.highest;
  /// If the sources after the first are subsampled horizontally, these upsample them to full
  /// resolution. The first source is then luma, and there are three mixtures: one of luma and
  /// chroma, one of chroma, and one of luma.
  Upsampling upsamplingX = {};
  Upsampling upsamplingY = {};
};

struct EdgeRoute {
  enum class Mixing {
    None,
    Picked,      ///< Each mixture is one channel of the first source, and all have the same factor.
    BeforeBlur,  ///< A blur is linear, so a single mixture takes a single blur.
    AfterBlur,
    Chroma,  ///< Chroma is mixed while it is subsampled, then upsampled, and luma is added last.
  };

  std::vector<Route> sources;  ///< They all have the same precision.
  Mixing mixing = Mixing::None;
  std::vector<Sum> mixtures;  ///< They are scaled so that none leaves the range of its channels.
  /// This 2x2 matrix maps a mixture's differences in x and y to its edge strengths along the filter
  /// kernel's two axes.
  std::array<double, 4> axes = {};
};

/// `scratch` is used only to find out whether alpha is uniform.
EdgeRoute edgeRouteOf(AxisCache& cache, Arena& scratch, const EdgeJob& job);

}  // namespace xbin
