// Describes the two models: YuNet for faces, and MediaPipe's selfie segmenter for people.
#include "models.hpp"

#include <algorithm>

#include "graph/graph.hpp"

namespace xbin::networks {
namespace {

constexpr int kLargestStride = 32;
constexpr int kSegmenterSide = 256;
constexpr vision::Shape kSegmenterShape = {1, kSegmenterSide, kSegmenterSide, 3};

std::vector<Output> outputsOfYuNet(const onnx::Graph& graph) {
  if (graph.input_size() != 1) return {};
  const Sizes sizes = sizesOf(graph.input(0));
  if (sizes.size() != 4 || sizes[1] != 3) return {};
  std::vector<Output> outputs;
  for (const int stride : {8, 16, kLargestStride}) {
    for (const auto& [prefix, channels] :
         {std::pair("cls_", 1), {"obj_", 1}, {"bbox_", 4}, {"kps_", 10}}) {
      outputs.push_back({prefix + std::to_string(stride), stride, channels});
      if (named(graph.output(), outputs.back().name) == nullptr) return {};
    }
  }
  return outputs;
}

std::size_t pixelsOfYuNet(const vision::Shape& shape) {
  const auto [batch, channels, height, width] = shape;
  const auto fits = [](int side) { return side > 0 && side % kLargestStride == 0; };
  if (batch != 1 || channels != 3 || !fits(height) || !fits(width)) return 0;
  return static_cast<std::size_t>(height) * width;
}

bool isSegmenterImage(const onnx::Value& value, int channels) {
  Sizes sizes = sizesOf(value);
  // The size of the batch may be left open.
  if (!sizes.empty() && sizes[0] == 0) sizes[0] = 1;
  return sizes == Sizes{1, kSegmenterSide, kSegmenterSide, channels};
}

std::vector<Output> outputsOfSegmenter(const onnx::Graph& graph) {
  if (graph.input_size() != 1 || !isSegmenterImage(graph.input(0), 3)) return {};
  if (graph.output_size() != 1 || !isSegmenterImage(graph.output(0), 1)) return {};
  return {{graph.output(0).name(), 1, 1}};
}

std::size_t pixelsOfSegmenter(const vision::Shape& shape) {
  return shape == kSegmenterShape ? kSegmenterSide * kSegmenterSide : 0;
}

constexpr ModelKind kYuNet = {
    .fetchName = "faces",
    .fileName = "yunet_n_640_640.onnx",
    .sha256 = "25a606a145a5b6d7271ae138fbd00eba91dad8b83222ae3f2c7ecd0f4a7b0e31",
    .description = "YuNet, whose outputs are cls_8, obj_8, bbox_8, kps_8 and so on",
    .inputShape = {1, 3, 0, 0},
    .trialShape = {1, 3, 64, 96},
    .outputsOf = outputsOfYuNet,
    .pixelsOf = pixelsOfYuNet,
};

constexpr ModelKind kSegmenter = {
    .fetchName = "background",
    .fileName = "selfie_segmentation.onnx",
    .sha256 = "1511ab5564cb0ae179cba9bcad6ad931003ccc71656f11fd270967023678c6a5",
    .description = "a segmenter, which turns 1x256x256x3 numbers into 1x256x256x1",
    .inputShape = kSegmenterShape,
    .trialShape = kSegmenterShape,
    .outputsOf = outputsOfSegmenter,
    .pixelsOf = pixelsOfSegmenter,
};

}  // namespace

const ModelKind& kindOf(vision::Model model) {
  return model == vision::Model::Faces ? kYuNet : kSegmenter;
}

}  // namespace xbin::networks
