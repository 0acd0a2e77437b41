// What is known of each model: its published file, and the inputs and outputs that it must have.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "onnx.pb.h"
#include "vision/network.hpp"

namespace xbin::networks {

struct Output {
  std::string name;
  /// The output holds `channels` values for each square of `stride` by `stride` pixels of the
  /// input.
  int stride;
  int channels;
};

struct ModelKind {
  /// xbinomial-fetch-models has these three too, and a test compares them.
  const char* fetchName;
  const char* fileName;
  const char* sha256;

  /// In an error message, this follows the words "it is not".
  const char* description;
  /// A size that may change from run to run is 0.
  vision::Shape inputShape;
  /// The first run has this shape. YuNet's is not square, and not the one that its file states.
  vision::Shape trialShape;
  /// Returns the outputs in the order that vision::Model describes, or none if the graph is of
  /// another kind.
  std::vector<Output> (*outputsOf)(const onnx::Graph& graph);
  /// Returns the number of pixels in an input of that shape, or 0 if the model does not take it.
  std::size_t (*pixelsOf)(const vision::Shape& shape);
};

const ModelKind& kindOf(vision::Model model);

}  // namespace xbin::networks
