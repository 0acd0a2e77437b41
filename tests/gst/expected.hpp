// What the element should make of a frame, from the plain reference.
#pragma once

#include <optional>

#include "gst/element.hpp"

namespace xbin::test {

struct Expectation {
  Params params = {.sigmaX = 2, .sigmaY = 2, .border = Border::Normalize};
  std::optional<Sharpening> sharpening = {};  ///< The threshold is in 8-bit levels.
  Samples mask = {};                          ///< At the frame's resolution.
};

/// An image of the frame's size, as one component sees it.
Samples averaged(const Video& video, int c, const Samples& full);

/// Blurred or sharpened. Alpha weights the colours if params.straightAlpha is set.
Components expectedOf(const Video& video, const Components& in, const Expectation& how);

/// The edges of the same picture in RGB, as a grey frame.
Components expectedEdges(const Video& video, const Components& in, const Params& params,
                         double gain, EdgeMode mode);

/// in + mask * (result - in), with the mask averaged over each chroma sample.
Components blended(const Video& video, const Components& in, const Components& result,
                   const Samples& mask);

/// The blur's promise.
double toleranceOf(const Video& video);

}  // namespace xbin::test
