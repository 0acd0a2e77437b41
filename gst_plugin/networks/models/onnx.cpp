#include "networks/models/onnx.hpp"

#include "networks/models/protobuf.hpp"

namespace xbin::gst {
namespace {

using protobuf::bytesField;
using protobuf::Field;
using protobuf::Message;

// The numbers of the fields, from onnx.proto.
enum ModelField : std::uint8_t { kGraph = 7, kOperatorSet = 8 };
enum GraphField : std::uint8_t { kNode = 1, kConstant = 5, kGraphInput = 11, kGraphOutput = 12 };
enum NodeField : std::uint8_t { kNodeInput = 1, kOperator = 4, kAttribute = 5 };
enum ConstantField : std::uint8_t { kFloats = 4, kConstantName = 8, kRawData = 9 };
enum AttributeField : std::uint8_t { kAttributeName = 1, kFloat = 2, kAttributeType = 20 };
enum ValueField : std::uint8_t { kValueName = 1, kType = 2 };
// The way from a value's type down to its sizes.
constexpr int kTensorType = 1;
constexpr int kShape = 2;
constexpr int kDimension = 1;
constexpr int kSize = 1;

constexpr int kFloatAttribute = 1;

/// The data of each constant, by name.
using Constants = std::map<std::string_view, std::string_view>;

Constants constantsOf(const Message& graph) {
  Constants constants;
  for (const Field& field : graph.all(kConstant)) {
    const Message constant(field.bytes);
    const std::string_view raw = constant[kRawData].bytes;
    constants[constant[kConstantName].bytes] = raw.empty() ? constant[kFloats].bytes : raw;
  }
  return constants;
}

/// Older files list their constants among the inputs.
OnnxModel::Tensors tensorsOf(const std::vector<Field>& values, const Constants& constants) {
  OnnxModel::Tensors tensors;
  for (const Field& field : values) {
    const Message value(field.bytes);
    if (constants.contains(value[kValueName].bytes)) continue;
    const Message shape(Message(Message(value[kType].bytes)[kTensorType].bytes)[kShape].bytes);
    auto& sizes = tensors[std::string(value[kValueName].bytes)];
    for (const Field& dimension : shape.all(kDimension))
      sizes.push_back(Message(dimension.bytes)[kSize].integer);
  }
  return tensors;
}

/// OpenCV 4.6 takes the bounds of a Clip only as attributes, and newer files have them as inputs.
std::string withBoundsAsAttributes(const Field& field, const Constants& constants) {
  const Message node(field.bytes);
  const std::vector inputs = node.all(kNodeInput);
  if (node[kOperator].bytes != "Clip" || inputs.size() != 3) return std::string(field.whole);
  std::string changed(inputs[0].whole);
  for (const Field& part : node.fields()) {
    if (part.number != kNodeInput) changed += part.whole;
  }
  for (const auto& [name, input] : {std::pair("min", inputs[1]), {"max", inputs[2]}}) {
    const auto bound = constants.find(input.bytes);
    if (bound == constants.end() || bound->second.size() != sizeof(float))
      return std::string(field.whole);
    changed += bytesField(kAttribute, bytesField(kAttributeName, name) +
                                          protobuf::floatField(kFloat, bound->second) +
                                          protobuf::integerField(kAttributeType, kFloatAttribute));
  }
  return bytesField(kNode, changed);
}

}  // namespace

std::optional<OnnxModel> parseOnnx(std::string_view file) {
  const Message model(file);
  const Message graph(model[kGraph].bytes);
  if (graph.all(kNode).empty() || model.all(kOperatorSet).empty()) return {};
  const Constants constants = constantsOf(graph);

  std::string changed;
  for (const Field& field : graph.fields())
    changed += field.number == kNode ? withBoundsAsAttributes(field, constants) : field.whole;
  std::string bytes;
  for (const Field& field : model.fields())
    bytes += field.number == kGraph ? bytesField(kGraph, changed) : field.whole;
  return OnnxModel{tensorsOf(graph.all(kGraphInput), constants),
                   tensorsOf(graph.all(kGraphOutput), constants), std::move(bytes)};
}

}  // namespace xbin::gst
