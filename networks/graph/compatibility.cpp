// Rewrites a graph's inputs, shapes and attributes into forms that the runtimes accept.
#include "graph/compatibility.hpp"

namespace xbin::networks {
namespace {

auto& dimensionsOf(onnx::Value& value) {
  return *value.mutable_type()->mutable_tensor_type()->mutable_shape()->mutable_dim();
}

std::vector<float> constantNamed(const onnx::Graph& graph, std::string_view name) {
  const onnx::Tensor* tensor = named(graph.initializer(), name);
  return tensor == nullptr ? std::vector<float>() : floatsOf(*tensor);
}

}  // namespace

void removeConstantInputs(onnx::Graph& graph) {
  eraseIf(*graph.mutable_input(), [&](const onnx::Value& input) {
    return named(graph.initializer(), input.name()) != nullptr;
  });
}

void setInputShape(onnx::Graph& graph, const vision::Shape& shape) {
  auto& stated = dimensionsOf(*graph.mutable_input(0));
  stated.Clear();
  for (const int size : shape) {
    auto& dimension = *stated.Add();
    if (size != 0) dimension.set_dim_value(size);
  }
  for (onnx::Value& output : *graph.mutable_output()) {
    for (auto& dimension : dimensionsOf(output)) dimension.Clear();
  }
  graph.clear_value_info();
}

void moveClipBoundsToAttributes(onnx::Graph& graph) {
  for (onnx::Node& node : *graph.mutable_node()) {
    if (node.op_type() != "Clip" || node.input_size() != 3) continue;
    const std::vector low = constantNamed(graph, node.input(1));
    const std::vector high = constantNamed(graph, node.input(2));
    if (low.size() != 1 || high.size() != 1) continue;
    node.mutable_input()->DeleteSubrange(1, 2);
    setFloat(node, "min", low[0]);
    setFloat(node, "max", high[0]);
  }
}

void removeOutputShapes(onnx::Graph& graph) {
  for (onnx::Node& node : *graph.mutable_node()) {
    if (node.op_type() == "ConvTranspose") removeAttribute(node, "output_shape");
  }
}

}  // namespace xbin::networks
