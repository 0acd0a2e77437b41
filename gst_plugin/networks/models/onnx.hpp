// What must be known of an ONNX file before OpenCV reads it.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace xbin::gst {

struct OnnxModel {
  /// The sizes of each tensor, by name. A size that is left open is 0.
  using Tensors = std::map<std::string, std::vector<std::uint64_t>>;

  Tensors inputs;
  Tensors outputs;
  std::string bytes;  ///< The file, in a form that OpenCV 4.6 can read too.
};

/// Nothing if the file is cut short, or is not ONNX.
std::optional<OnnxModel> parseOnnx(std::string_view file);

}  // namespace xbin::gst
