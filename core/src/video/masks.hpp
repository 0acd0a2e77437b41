// Masks and edges of a picture in scratch memory, and what each of its planes sees of them.
#pragma once

#include "video/picture.hpp"
#include "weighting/weights.hpp"

namespace xbin::video {

/// The weights of a picture, for each of its planes.
class PlaneWeights {
 public:
  /// The weights lie in a scratch plane. For 8-bit pictures, a subsampled copy of it is made in
  /// `spare`, as bytes that the kernels can read where they lie.
  PlaneWeights(Arena& arena, const Picture& picture, const std::optional<Weights>& weights,
               const Plane& spare);

  std::optional<Weights> of(int plane) const { return planes_[plane]; }

 private:
  std::array<std::optional<Weights>, 4> planes_;
};

}  // namespace xbin::video
