// Adapts a picture's weights, such as its mask or its edges, to the resolution of each plane.
#pragma once

#include "video/picture.hpp"
#include "weighting/weights.hpp"

namespace xbin::video {

/// The weights of a picture, for each of its planes.
class PlaneWeights {
 public:
  /// `weights` must lie in a scratch plane. For an 8-bit picture with subsampled chroma, a
  /// subsampled copy is made in `spare`, as bytes that the kernels can read without conversion.
  PlaneWeights(Arena& arena, const Picture& picture, const std::optional<Weights>& weights,
               const Plane& spare);

  std::optional<Weights> of(int plane) const { return planes_[plane]; }

 private:
  std::array<std::optional<Weights>, 4> planes_;
};

}  // namespace xbin::video
