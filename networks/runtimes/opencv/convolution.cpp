#include "runtimes/opencv/convolution.hpp"

#include <opencv2/dnn/all_layers.hpp>
#include <opencv2/dnn/layer.details.hpp>

#include "common/range.hpp"
#include "graph/graph.hpp"
#include "runtimes/opencv/matrix_product.hpp"

namespace xbin::networks {
namespace {

constexpr const char* kLayerType = "XbinomialConvolution";

/// Takes one image. `blobs` holds the weights, as outputs x inputs x side x side, and the biases.
class Convolution final : public cv::dnn::Layer {
 public:
  explicit Convolution(const cv::dnn::LayerParams& params)
      : Layer(params),
        side_(blobs[0].size[2]),
        stride_(params.get<int>("step")),
        before_(params.get<int>("before")),
        after_(params.get<int>("after")) {}

  static cv::Ptr<Layer> create(cv::dnn::LayerParams& params) {
    return cv::makePtr<Convolution>(params);
  }

  bool getMemoryShapes(const std::vector<cv::dnn::MatShape>& inputs, int /*required*/,
                       std::vector<cv::dnn::MatShape>& outputs,
                       std::vector<cv::dnn::MatShape>& /*internals*/) const override {
    const cv::dnn::MatShape& input = inputs.at(0);
    const auto length = [&](int size) { return (size + before_ + after_ - side_) / stride_ + 1; };
    outputs = {{1, blobs[0].size[0], length(input[2]), length(input[3])}};
    return false;
  }

  bool setActivation(const cv::Ptr<cv::dnn::ActivationLayer>& layer) override {
    if (layer && activation_) return false;
    activation_ = layer;
    return layer != nullptr;
  }

  void forward(cv::InputArrayOfArrays inputs, cv::OutputArrayOfArrays outputs,
               cv::OutputArrayOfArrays /*internals*/) override {
    const cv::Mat input = inputs.getMat(0);
    cv::Mat output = outputs.getMat(0);
    CV_Assert(input.type() == CV_32F && input.isContinuous() && output.isContinuous());
    const int blocks = ceilDiv(output.size[2] * output.size[3], kWidth);
    cv::parallel_for_(
        {0, blocks}, [&](const cv::Range& some) { convolve(input, some, output); },
        cv::getNumThreads());
  }

 private:
  static constexpr int kWidth = kBlockWidth;

  void convolve(const cv::Mat& input, const cv::Range& blocks, cv::Mat& output) const {
    const std::span weights(blobs[0].ptr<float>(), blobs[0].total());
    const std::span biases(blobs[1].ptr<float>(), blobs[1].total());
    const int channels = output.size[1];
    const int pixels = output.size[2] * output.size[3];
    cv::Mat1f patches(static_cast<int>(weights.size()) / channels, kWidth, 0.0F);
    for (int first = blocks.start * kWidth; first < blocks.end * kWidth; first += kWidth) {
      const int width = std::min(kWidth, pixels - first);
      float* out = output.ptr<float>() + first;
      gather(input, output.size[3], {first, first + width}, patches);
      if (width == kWidth) {
        multiplyBlock(weights, biases, patches[0], width, out, pixels);
      } else {
        // The kernel writes whole vectors, which would reach into the next channel.
        cv::Mat1f last(channels, kWidth);
        multiplyBlock(weights, biases, patches[0], width, last[0], kWidth);
        for (int c = 0; c < channels; ++c)
          std::copy_n(last[c], width, out + std::ptrdiff_t{c} * pixels);
      }
      if (activation_) activation_->forwardSlice(out, out, width, pixels, 0, channels);
    }
  }

  /// Makes each column of `patches` the inputs of one of the output's `pixels` (im2col).
  void gather(const cv::Mat& input, int outputWidth, Range pixels, cv::Mat1f& patches) const {
    if (side_ == 1 && stride_ == 1 && before_ == 0 && after_ == 0) {
      for (int c = 0; c < patches.rows; ++c)
        std::copy_n(input.ptr<float>(0, c) + pixels.begin, pixels.size(), patches[c]);
      return;
    }
    for (int row = pixels.begin / outputWidth; row * outputWidth < pixels.end; ++row) {
      const int start = row * outputWidth;
      const Range columns =
          Range{pixels.begin - start, pixels.end - start}.clipped({0, outputWidth});
      for (int tap = 0; tap < patches.rows; ++tap) {
        const int y = row * stride_ - before_ + tap / side_ % side_;
        const int left = tap % side_ - before_;
        float* out = patches[tap] + (start + columns.begin - pixels.begin);
        std::fill_n(out, columns.size(), 0.0F);
        if (y < 0 || y >= input.size[2]) continue;
        const float* in = input.ptr<float>(0, tap / (side_ * side_), y);
        const int begin = std::max(columns.begin, ceilDiv(-left, stride_));
        const int end = std::min(columns.end, ceilDiv(input.size[3] - left, stride_));
        for (int x = begin; x < end; ++x) out[x - columns.begin] = in[x * stride_ + left];
      }
    }
  }

  int side_;
  int stride_;
  /// The zeros that pad each row and each column.
  int before_;
  int after_;
  cv::Ptr<cv::dnn::ActivationLayer> activation_;
};

}  // namespace

void useOwnConvolutions(onnx::Graph& published) {
  static const cv::dnn::details::_LayerStaticRegisterer kRegistered(kLayerType,
                                                                    Convolution::create);
  for (onnx::Node& node : *published.mutable_node()) {
    const onnx::Attribute* groups = named(node.attribute(), "group");
    if (node.op_type() != "Conv" || (groups != nullptr && groups->i() > 1)) continue;
    // Both models treat rows and columns alike.
    const auto integer = [&](const char* name, int index, std::int64_t unset) {
      const onnx::Attribute* attribute = named(node.attribute(), name);
      return attribute == nullptr ? unset : attribute->ints(index);
    };
    // OpenCV's importer renames the standard's attributes, so these have other names.
    setInteger(node, "step", integer("strides", 0, 1));
    setInteger(node, "before", integer("pads", 0, 0));
    setInteger(node, "after", integer("pads", 2, 0));
    node.set_op_type(kLayerType);
  }
}

}  // namespace xbin::networks
