// Rewrites of a graph without which a runtime would refuse it, or some of its inputs.
#pragma once

#include "graph/graph.hpp"
#include "vision/network.hpp"

namespace xbin::networks {

/// Older files list their constants among the inputs. This leaves only the true inputs there.
void removeConstantInputs(onnx::Graph& graph);

/// YuNet's file states an input of 640 x 640 pixels, though its layers take any size. This states
/// another shape for the one input, in which 0 leaves a size open, and drops all shapes that follow
/// from the old one.
void setInputShape(onnx::Graph& graph, const vision::Shape& shape);

/// OpenCV 4.6 takes the bounds of a Clip only as attributes, and newer files have them as inputs.
void moveClipBoundsToAttributes(onnx::Graph& graph);

/// OpenCV 5.0 refuses the output_shape of a ConvTranspose. In the segmenter, that attribute only
/// repeats what follows from the filter kernel and the strides.
void removeOutputShapes(onnx::Graph& graph);

}  // namespace xbin::networks
