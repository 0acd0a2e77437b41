// Quicker layers for the convolutions, on which both models spend most of their time.
//
// Up to 4.6, OpenCV transposes a convolution's input one number at a time, and then sums across the
// lanes of its vectors. It spares only depthwise kernels of 3 x 3 on wide images. Later versions
// have quick convolutions of their own, and do not get these layers.
#pragma once

#include "onnx.pb.h"

namespace xbin::networks {

/// Gives each Conv that a layer can compute that layer's type, and makes the types known to OpenCV.
/// It relies on the square kernels and the biases that the two published files have.
void useOwnConvolutions(onnx::Graph& published);

}  // namespace xbin::networks
