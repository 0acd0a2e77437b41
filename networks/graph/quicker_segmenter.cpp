// Reorders and replaces nodes of the published segmenter, to make it quicker.
#include "graph/quicker_segmenter.hpp"

#include <utility>

namespace xbin::networks {
namespace {

/// Makes a Resize multiply the height and the width by `factor`.
void setScale(onnx::Graph& graph, onnx::Node& resize, float factor) {
  const std::string& name = resize.output(0);
  resize.mutable_input()->DeleteSubrange(1, resize.input_size() - 1);
  resize.add_input(addFloats(graph, name + "/roi", {0}, {}));
  resize.add_input(addFloats(graph, name + "/scales", {4}, {1, 1, factor, factor}));
}

onnx::Node& addNode(onnx::Graph& graph, const std::string& type, const std::string& input,
                    const std::string& output) {
  onnx::Node& node = *graph.add_node();
  node.set_op_type(type);
  node.add_input(input);
  node.add_output(output);
  return node;
}

/// Adds HardSigmoid(x) = Clip(x + 3, 0, 6) / 6. In the blocked layout it works only as the
/// activation of a convolution, so an identity convolution is put before it.
void addHardSigmoid(onnx::Graph& graph, const onnx::Node& convolution, const std::string& output) {
  const std::int64_t channels = named(graph.initializer(), convolution.input(1))->dims(0);
  onnx::Node& identity = addNode(graph, "Conv", convolution.output(0), output + "/copy");
  identity.add_input(
      addFloats(graph, output + "/ones", {channels, 1, 1, 1}, std::vector(channels, 1.0F)));
  setInteger(identity, "group", channels);
  setFloat(addNode(graph, "HardSigmoid", output + "/copy", output), "alpha", 1.0F / 6);
}

/// Adds a Sigmoid that gives one gain for each channel, and repeats the gain for each pixel, since
/// a Mul works in the blocked layout only if both of its inputs have the same shape.
void addGains(onnx::Graph& graph, const onnx::Node& sigmoid, std::int64_t side) {
  const std::string& output = sigmoid.output(0);
  addNode(graph, "Sigmoid", sigmoid.input(0), output + "/once");
  onnx::Node& resize = addNode(graph, "Resize", output + "/once", output);
  setScale(graph, resize, static_cast<float>(side));
  setText(resize, "coordinate_transformation_mode", "asymmetric");
  setText(resize, "nearest_mode", "floor");
}

std::vector<onnx::Node> takeNodes(onnx::Graph& graph) {
  std::vector<onnx::Node> nodes(graph.node().begin(), graph.node().end());
  graph.clear_node();
  return nodes;
}

}  // namespace

void convolveBeforeResizing(onnx::Graph& graph) {
  // These nodes only compute the size that each Resize is to give.
  eraseIf(*graph.mutable_node(), [](const onnx::Node& node) {
    return node.op_type() == "Shape" || node.op_type() == "Slice" || node.op_type() == "Concat";
  });
  for (int i = 1; i < graph.node_size(); ++i) {
    onnx::Node& resize = *graph.mutable_node(i - 1);
    onnx::Node& convolution = *graph.mutable_node(i);
    if (resize.op_type() != "Resize" || convolution.op_type() != "Conv") continue;
    std::swap(*resize.mutable_input(0), *convolution.mutable_input(0));
    std::swap(*resize.mutable_output(0), *convolution.mutable_output(0));
    setScale(graph, resize, 2);
    graph.mutable_node()->SwapElements(i - 1, i);
  }
}

void keepBlockedLayout(onnx::Graph& graph) {
  const std::vector nodes = takeNodes(graph);
  // Gains are computed from an AveragePool over the whole image, so its kernel_shape is the side of
  // that image.
  std::int64_t side = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const onnx::Node& node = nodes[i];
    if (node.op_type() == "AveragePool") side = named(node.attribute(), "kernel_shape")->ints(0);
    if (node.op_type() == "Add" && nodes[i + 1].op_type() == "Clip") {
      // Nodes i - 1 to i + 2 are Conv, Add, Clip and Mul.
      addHardSigmoid(graph, nodes[i - 1], nodes[i + 2].output(0));
      i += 2;
    } else if (node.op_type() == "Sigmoid" && nodes[i - 1].op_type() == "Conv") {
      addGains(graph, node, side);
    } else {
      *graph.add_node() = node;
    }
  }
}

}  // namespace xbin::networks
