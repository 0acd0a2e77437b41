// These functions compute what the element should make of a frame, from the plain reference.
#pragma once

#include <optional>

#include "gst/element.hpp"

namespace xbin::test {

struct Expectation {
  Params params = {.sigmaX = 2, .sigmaY = 2, .border = Border::Normalize};
  std::optional<Sharpening> sharpening = {};  ///< The threshold is in 8-bit levels.
  Samples mask = {};                          ///< The mask has the frame's resolution.
};

/// Averages an image of the frame's size over each sample of component `c`.
Samples averaged(const Video& video, int c, const Samples& full);

/// Returns the blurred or sharpened frame. Alpha weights the colours if params.straightAlpha is
/// set.
Components expectedOf(const Video& video, const Components& in, const Expectation& how);

/// Returns the edges of the same picture in RGB, as a grey frame.
Components expectedEdges(const Video& video, const Components& in, const Params& params,
                         double gain, EdgeMode mode);

/// Returns in + mask * (result - in), with the mask averaged over each chroma sample.
Components blended(const Video& video, const Components& in, const Components& result,
                   const Samples& mask);

/// Returns the largest error that the blur promises in this format.
double toleranceOf(const Video& video);

}  // namespace xbin::test
