#include "graph/graph.hpp"

#include <cstring>

namespace xbin::networks {
namespace {

onnx::Attribute& newAttribute(onnx::Node& node, const std::string& name,
                              onnx::Attribute::Type type) {
  removeAttribute(node, name);
  onnx::Attribute& attribute = *node.add_attribute();
  attribute.set_name(name);
  attribute.set_type(type);
  return attribute;
}

}  // namespace

Sizes sizesOf(const onnx::Value& value) {
  Sizes sizes;
  for (const auto& dimension : value.type().tensor_type().shape().dim())
    sizes.push_back(dimension.dim_value());
  return sizes;
}

std::vector<float> floatsOf(const onnx::Graph& graph, std::string_view name) {
  const onnx::Tensor* tensor = named(graph.initializer(), name);
  if (tensor == nullptr || tensor->data_type() != onnx::Tensor::FLOAT) return {};
  std::vector<float> values(tensor->raw_data().size() / sizeof(float));
  if (values.empty()) return {tensor->float_data().begin(), tensor->float_data().end()};
  std::memcpy(values.data(), tensor->raw_data().data(), values.size() * sizeof(float));
  return values;
}

void setFloat(onnx::Node& node, const std::string& attribute, float value) {
  newAttribute(node, attribute, onnx::Attribute::FLOAT).set_f(value);
}

void removeAttribute(onnx::Node& node, std::string_view attribute) {
  eraseIf(*node.mutable_attribute(),
          [&](const onnx::Attribute& each) { return each.name() == attribute; });
}

}  // namespace xbin::networks
