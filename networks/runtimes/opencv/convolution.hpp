// A quicker layer for the convolutions that mix channels, on which both models spend most time.
//
// Up to 4.6, OpenCV transposes such a layer's input one number at a time, and then sums across the
// lanes of its vectors. Later versions multiply matrices, as this layer does, and do not get it.
#pragma once

#include "onnx.pb.h"

namespace xbin::networks {

/// Gives each such Conv the layer's type, and makes that known to OpenCV. It relies on the
/// attributes and biases that the two published files have.
void useOwnConvolutions(onnx::Graph& published);

}  // namespace xbin::networks
