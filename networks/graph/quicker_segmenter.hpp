// Rewrites of the published segmenter that save time, and change its mask only by rounding.
//
// They rely on the order and the constants of that file's nodes, so no other file may be given to
// them. YuNet has none: its convolutions already run near the processor's peak on ONNX Runtime.
#pragma once

#include "graph/graph.hpp"

namespace xbin::networks {

/// Each doubling of the image is followed by a 1 x 1 convolution. Both are linear, so the
/// convolution can come first, where it has a quarter of the pixels.
void convolveBeforeResizing(onnx::Graph& graph);

/// On x86-64, ONNX Runtime keeps channels in blocks of a vector's width (its NCHWc layout), and
/// converts the tensor there and back around each node that cannot work in that layout. This
/// replaces those nodes with ones that can.
void keepBlockedLayout(onnx::Graph& graph);

}  // namespace xbin::networks
