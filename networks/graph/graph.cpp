// Reads and writes the shapes, constants and attributes of an ONNX graph.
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

std::vector<float> floatsOf(const onnx::Tensor& tensor) {
  if (tensor.data_type() != onnx::Tensor::FLOAT) return {};
  std::vector<float> values(tensor.raw_data().size() / sizeof(float));
  if (values.empty()) return {tensor.float_data().begin(), tensor.float_data().end()};
  std::memcpy(values.data(), tensor.raw_data().data(), values.size() * sizeof(float));
  return values;
}

std::string addFloats(onnx::Graph& graph, const std::string& name, const Sizes& sizes,
                      const std::vector<float>& values) {
  onnx::Tensor& tensor = *graph.add_initializer();
  tensor.set_name(name);
  tensor.set_data_type(onnx::Tensor::FLOAT);
  tensor.mutable_dims()->Add(sizes.begin(), sizes.end());
  tensor.mutable_float_data()->Add(values.begin(), values.end());
  return name;
}

void setInteger(onnx::Node& node, const std::string& attribute, std::int64_t value) {
  newAttribute(node, attribute, onnx::Attribute::INT).set_i(value);
}

void setText(onnx::Node& node, const std::string& attribute, const std::string& value) {
  newAttribute(node, attribute, onnx::Attribute::STRING).set_s(value);
}

void setFloat(onnx::Node& node, const std::string& attribute, float value) {
  newAttribute(node, attribute, onnx::Attribute::FLOAT).set_f(value);
}

void removeAttribute(onnx::Node& node, std::string_view attribute) {
  eraseIf(*node.mutable_attribute(),
          [&](const onnx::Attribute& each) { return each.name() == attribute; });
}

}  // namespace xbin::networks
