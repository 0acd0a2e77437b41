// A dense and a depthwise convolution, as custom layers of OpenCV's dnn module.
#include "runtimes/opencv/layers.hpp"

#include <opencv2/dnn/all_layers.hpp>
#include <opencv2/dnn/layer.details.hpp>

#include "common/range.hpp"
#include "graph/graph.hpp"
#include "runtimes/opencv/kernels.hpp"

namespace xbin::networks {
namespace {

/// The base of both layers, for a batch of one image. `blobs` holds the weights, as outputs x
/// inputs x side x side, and the biases.
class Convolution : public cv::dnn::Layer {
 public:
  explicit Convolution(const cv::dnn::LayerParams& params)
      : Layer(params),
        side_(blobs[0].size[2]),
        stride_(params.get<int>("step")),
        before_(params.get<int>("before")),
        after_(params.get<int>("after")) {}

  bool getMemoryShapes(const std::vector<cv::dnn::MatShape>& inputs, int /*required*/,
                       std::vector<cv::dnn::MatShape>& outputs,
                       std::vector<cv::dnn::MatShape>& /*internals*/) const override {
    const auto length = [&](int size) { return (size + before_ + after_ - side_) / stride_ + 1; };
    outputs = {{1, blobs[0].size[0], length(inputs[0][2]), length(inputs[0][3])}};
    return false;
  }

  /// OpenCV offers the activations that follow, which are then applied while the sums are cached.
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
    const auto work = [&](const cv::Range& tasks) { convolve(input, tasks, output); };
    cv::parallel_for_({0, tasksFor(output)}, work, cv::getNumThreads());
  }

 protected:
  virtual int tasksFor(const cv::Mat& output) const = 0;
  virtual void convolve(const cv::Mat& input, const cv::Range& tasks, cv::Mat& output) const = 0;

  int side_;
  int stride_;
  /// This many zeros pad each row and each column, before and after it.
  int before_;
  int after_;
  cv::Ptr<cv::dnn::ActivationLayer> activation_;
};

/// Each output channel is made of all input channels. A task is kPanelWidth of the output's pixels.
class DenseConvolution final : public Convolution {
 public:
  using Convolution::Convolution;

 private:
  int tasksFor(const cv::Mat& output) const override {
    return ceilDiv(output.size[2] * output.size[3], kPanelWidth);
  }

  void convolve(const cv::Mat& input, const cv::Range& panels, cv::Mat& output) const override {
    const std::span weights(blobs[0].ptr<float>(), blobs[0].total());
    const std::span biases(blobs[1].ptr<float>(), blobs[1].total());
    const int channels = output.size[1];
    const int pixels = output.size[2] * output.size[3];
    const Range own = {panels.start * kPanelWidth, std::min(panels.end * kPanelWidth, pixels)};
    cv::Mat1f patches(static_cast<int>(weights.size()) / channels, kPanelWidth, 0.0F);
    forEachBlock(own, kPanelWidth, [&](Range panel) {
      const int width = panel.size();
      float* out = output.ptr<float>() + panel.begin;
      gather(input, output.size[3], panel, patches);
      if (width == kPanelWidth) {
        multiplyPanel(weights, biases, patches[0], width, out, pixels);
      } else {
        // The kernel writes whole vectors, which would overwrite the start of the next channel.
        cv::Mat1f last(channels, kPanelWidth);
        multiplyPanel(weights, biases, patches[0], width, last[0], kPanelWidth);
        for (int c = 0; c < channels; ++c)
          std::copy_n(last[c], width, output.ptr<float>(0, c) + panel.begin);
      }
      if (activation_) activation_->forwardSlice(out, out, width, pixels, 0, channels);
    });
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
};

/// Each output channel is made of one input channel, at a stride of 1. A task is a channel.
///
/// Padded rows are laid end to end and convolved as one, so that narrow images fill the vectors
/// too.
class DepthwiseConvolution final : public Convolution {
 public:
  using Convolution::Convolution;

 private:
  int tasksFor(const cv::Mat& output) const override { return output.size[1]; }

  void convolve(const cv::Mat& input, const cv::Range& channels, cv::Mat& output) const override {
    constexpr int kFloatsInCache = 3072;
    const int rowStride = before_ + input.size[3] + after_;
    const int height = std::clamp(kFloatsInCache / rowStride, 1, output.size[2]);
    std::vector<int> offsets(static_cast<std::size_t>(side_) * side_);
    for (int k = 0; k < side_ * side_; ++k) offsets[k] = k / side_ * rowStride + k % side_;
    std::vector<float> padded((height + side_) * rowStride + kPanelWidth);
    std::vector<float> sums(height * rowStride + kPanelWidth);
    for (int c = channels.start; c < channels.end; ++c) {
      forEachBlock({0, output.size[2]}, height, [&](Range rows) {
        for (int i = 0; i < rows.size() + side_ - 1; ++i) {
          const int y = rows.begin + i - before_;
          float* row = &padded[i * rowStride + before_];
          if (y >= 0 && y < input.size[2]) {
            std::copy_n(input.ptr<float>(0, c, y), input.size[3], row);
          } else {
            std::fill_n(row, input.size[3], 0.0F);
          }
        }
        const int count = rows.size() * rowStride;
        sumTaps(blobs[0].ptr<float>(c), offsets, blobs[1].ptr<float>()[c], padded.data(), count,
                sums.data());
        if (activation_)
          activation_->forwardSlice(sums.data(), sums.data(), count, count, c, c + 1);
        for (int i = 0; i < rows.size(); ++i)
          std::copy_n(&sums[i * rowStride], output.size[3],
                      output.ptr<float>(0, c, rows.begin + i));
      });
    }
  }
};

/// Makes the layer known to OpenCV under `type`, until the program ends.
template <class Layer>
const char* registered(const char* type) {
  static const cv::dnn::details::_LayerStaticRegisterer kEntry(
      type, [](cv::dnn::LayerParams& params) -> cv::Ptr<cv::dnn::Layer> {
        return cv::makePtr<Layer>(params);
      });
  return type;
}

}  // namespace

void useOwnConvolutions(onnx::Graph& published) {
  for (onnx::Node& node : *published.mutable_node()) {
    if (node.op_type() != "Conv") continue;
    // Both models treat rows and columns alike.
    const auto integer = [&](const char* name, int index, std::int64_t unset) {
      const onnx::Attribute* attribute = named(node.attribute(), name);
      return attribute == nullptr ? unset : attribute->ints(index);
    };
    const onnx::Attribute* groups = named(node.attribute(), "group");
    const bool isDense = groups == nullptr || groups->i() == 1;
    if (!isDense && integer("strides", 0, 1) != 1) continue;
    node.set_op_type(isDense ? registered<DenseConvolution>("XbinomialDense")
                             : registered<DepthwiseConvolution>("XbinomialDepthwise"));
    // OpenCV's importer renames the standard's attributes, so these have other names.
    setInteger(node, "step", integer("strides", 0, 1));
    setInteger(node, "before", integer("pads", 0, 0));
    setInteger(node, "after", integer("pads", 2, 0));
  }
}

}  // namespace xbin::networks
