// This file encodes the tiny models as ONNX, writing the Protobuf fields directly.
#include "runtimes/tiny_models.hpp"

#include <glib.h>

#include <cmath>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <vector>

namespace xbin::test {
namespace {

using Sizes = std::vector<std::int64_t>;

// The numbers of the fields are those of onnx.proto.

std::string varint(std::uint64_t value) {
  const auto low = static_cast<char>(value % 128);
  return value < 128 ? std::string(1, low) : static_cast<char>(low | 128) + varint(value / 128);
}

std::string number(int field, std::int64_t value) { return varint(8 * field) + varint(value); }

std::string text(int field, const std::string& value) {
  return varint(8 * field + 2) + varint(value.size()) + value;
}

std::string numbers(int field, const Sizes& values) {
  std::string all;
  for (const std::int64_t value : values) all += number(field, value);
  return all;
}

std::string attribute(const std::string& name, const Sizes& values) {
  return text(5, text(1, name) + numbers(8, values) + number(20, 7));
}

std::string node(const std::string& operation, const std::vector<std::string>& inputs,
                 const std::string& output, const std::string& attributes = "") {
  std::string fields;
  for (const std::string& input : inputs) fields += text(1, input);
  return text(1, fields + text(2, output) + text(4, operation) + attributes);
}

template <class T>
std::string constant(const std::string& name, const Sizes& sizes, const std::vector<T>& values) {
  const std::string data(reinterpret_cast<const char*>(values.data()), sizeof(T) * values.size());
  return text(5, numbers(1, sizes) + number(2, std::is_integral_v<T> ? 7 : 1) + text(8, name) +
                     text(9, data));
}

std::string tensor(int field, const std::string& name, const Sizes& sizes) {
  std::string shape;
  for (const std::int64_t size : sizes) shape += text(1, number(1, size));
  return text(field, text(1, name) + text(2, text(1, number(1, 1) + text(2, shape))));
}

std::string modelOf(const std::string& graph) {
  return number(1, 6) + text(7, graph) + text(8, number(2, 11));
}

/// Returns a convolution over three channels, with a kernel of one column.
std::string convolution(const std::string& input, const std::string& output, int rows,
                        const std::vector<float>& weights, const std::vector<float>& biases) {
  const auto channels = static_cast<std::int64_t>(biases.size());
  return constant(output + ".w", {channels, 3, rows, 1}, weights) +
         constant(output + ".b", {channels}, biases) +
         node("Conv", {input, output + ".w", output + ".b"}, output,
              attribute("kernel_shape", {rows, 1}) + attribute("pads", {rows / 2, 0, rows / 2, 0}));
}

/// Returns nodes that reshape a tensor to one row for each cell of the network's grid.
std::string listed(const std::string& input, const std::string& output, int channels, int cells) {
  return node("Transpose", {input}, output + ".t", attribute("perm", {0, 2, 3, 1})) +
         constant(output + ".s", {3}, Sizes{1, -1, channels}) +
         node("Reshape", {output + ".t", output + ".s"}, output) +
         tensor(12, output, {1, cells, channels});
}

}  // namespace

std::string tinyFaceModel() {
  std::string graph = tensor(11, "input", {1, 3, 640, 640});
  for (const int stride : {8, 16, 32}) {
    const std::string s = std::to_string(stride);
    const int cells = 640 * 640 / stride / stride;
    graph +=
        node("AveragePool", {"input"}, "cells" + s,
             attribute("kernel_shape", {stride, stride}) + attribute("strides", {stride, stride}));
    // The score adds red above and blue below, each less green. Only the cells of the finest grid
    // can overcome the bias.
    for (const std::string& score : {"cls_" + s, "obj_" + s}) {
      graph += convolution("cells" + s, score + ".sum", 3, {0, 0, 0.1, -0.1, 0, -0.1, 0.1, 0, 0},
                           {stride == 8 ? -36.0F : -80.0F}) +
               node("Sigmoid", {score + ".sum"}, score + ".share") +
               listed(score + ".share", score, 1, cells);
    }
    const float side = std::log(5.0F);
    graph +=
        convolution("cells" + s, "box" + s, 1, std::vector<float>(12), {0.5, 0.5, side, side}) +
        listed("box" + s, "bbox_" + s, 4, cells);
    // All five landmarks lie in the middle of the cell.
    graph += convolution("cells" + s, "marks" + s, 1, std::vector<float>(30),
                         std::vector<float>(10, 0.5)) +
             listed("marks" + s, "kps_" + s, 10, cells);
  }
  return modelOf(graph);
}

std::string tinyPersonModel(int drop) {
  const int rows = 2 * drop + 1;
  std::vector<float> weights(3 * rows);
  weights[0] = 4;
  weights[rows] = -4;
  // The real model has such Clip nodes too, whose bounds are inputs.
  return modelOf(tensor(11, "in", {1, 256, 256, 3}) + tensor(12, "out", {1, 256, 256, 1}) +
                 node("Transpose", {"in"}, "planes", attribute("perm", {0, 3, 1, 2})) +
                 convolution("planes", "redness", rows, weights, {-1.5}) +
                 constant("zero", {}, std::vector{0.0F}) + constant("one", {}, std::vector{1.0F}) +
                 node("Clip", {"redness", "zero", "one"}, "person") +
                 constant("shape", {4}, Sizes{1, 256, 256, 1}) +
                 node("Reshape", {"person", "shape"}, "out"));
}

ModelFile::ModelFile(const std::string& bytes, const std::string& name) {
  gchar* folder = g_dir_make_tmp("xbinomial-XXXXXX", nullptr);
  path_ = std::string(folder) + "/" + name;
  g_free(folder);
  std::ofstream(path_, std::ios::binary) << bytes;
}

ModelFile::~ModelFile() {
  std::error_code ignored;
  std::filesystem::remove_all(std::filesystem::path(path_).parent_path(), ignored);
}

}  // namespace xbin::test
