// Looks things up in an ONNX graph, and makes small changes to it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "onnx.pb.h"

namespace xbin::networks {

using Sizes = std::vector<std::int64_t>;

/// Returns the attribute, constant or value of that name in a list of them, or null.
template <class List>
auto* named(List& list, std::string_view name) {
  const auto found =
      std::find_if(list.begin(), list.end(), [&](const auto& item) { return item.name() == name; });
  return found == list.end() ? nullptr : &*found;
}

template <class List, class Predicate>
void eraseIf(List& list, const Predicate& predicate) {
  list.erase(std::remove_if(list.begin(), list.end(), predicate), list.end());
}

/// Returns the value's shape, in which a size that is left open is 0.
Sizes sizesOf(const onnx::Value& value);

/// Returns a constant's values, or none if they are not floats.
std::vector<float> floatsOf(const onnx::Tensor& tensor);

/// Adds a constant, and returns its name.
std::string addFloats(onnx::Graph& graph, const std::string& name, const Sizes& sizes,
                      const std::vector<float>& values);

void setInteger(onnx::Node& node, const std::string& attribute, std::int64_t value);
void setText(onnx::Node& node, const std::string& attribute, const std::string& value);
void setFloat(onnx::Node& node, const std::string& attribute, float value);
void removeAttribute(onnx::Node& node, std::string_view attribute);

}  // namespace xbin::networks
