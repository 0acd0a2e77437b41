// The route of edges: a route for each source, and how their channels are mixed.
#pragma once

#include "postprocess/channel_rows.hpp"
#include "route/route.hpp"

namespace xbin {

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
  Upsampling upsamplingX = {};
  Upsampling upsamplingY = {};
};

struct EdgeRoute {
  enum class Mixing {
    None,
    Picked,      ///< Each mixture is one channel of the first source, all by the same factor.
    BeforeBlur,  ///< A blur is linear, so a single mixture takes a single blur.
    AfterBlur,
    Chroma,  ///< Chroma is mixed while it is small, then stretched, and luma is added last.
  };

  std::vector<Route> sources;  ///< All in the same numbers.
  Mixing mixing = Mixing::None;
  std::vector<Sum> mixtures;  ///< Scaled so that none leaves the range of its channels.
  /// A 2x2 matrix from a mixture's differences in x and y to strengths along the kernel's axes.
  std::array<double, 4> axes = {};
};

/// `scratch` serves only to look at alpha.
EdgeRoute edgeRouteOf(AxisCache& cache, Arena& scratch, const EdgeJob& job);

}  // namespace xbin
