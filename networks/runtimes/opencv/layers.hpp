// Quicker layers for the convolutions, on which both models spend most of their time.
//
// Up to 4.6, OpenCV transposes a convolution's input one number at a time, and then sums across the
// lanes of its vectors. The only exception is a depthwise 3 x 3 convolution of a wide image. Later
// versions have quick convolutions of their own, and do not get these layers.
#pragma once

#include "onnx.pb.h"

namespace xbin::networks {

/// Changes the type of each Conv node that one of these layers can compute, and registers the
/// layers with OpenCV. It relies on the square filter kernels and the biases that the two published
/// files have.
void useOwnConvolutions(onnx::Graph& published);

}  // namespace xbin::networks
