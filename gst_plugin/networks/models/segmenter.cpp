#include "networks/models/segmenter.hpp"

#include <opencv2/imgproc.hpp>

namespace xbin::gst {
namespace {

bool isOneImage(const OnnxModel::Tensors& tensors, std::uint64_t channels) {
  if (tensors.size() != 1) return false;
  std::vector sizes = tensors.begin()->second;
  // The size of the batch may be left open.
  if (!sizes.empty() && sizes[0] == 0) sizes[0] = 1;
  return sizes == std::vector<std::uint64_t>{1, Segmenter::kSide, Segmenter::kSide, channels};
}

}  // namespace

const ModelKind Segmenter::kKind = {
    "selfie_segmentation.onnx", "background",
    "a segmenter, which turns 1x256x256x3 numbers into 1x256x256x1", [](const OnnxModel& model) {
      return isOneImage(model.inputs, 3) && isOneImage(model.outputs, 1);
    }};

Fault Segmenter::segment(const cv::Mat& picture, cv::Mat& mask) {
  cv::cvtColor(picture, rgb_, cv::COLOR_BGR2RGB);
  rgb_.convertTo(input_, CV_32F, 1.0 / 255);
  std::vector<cv::Mat> outputs;
  if (Fault fault = network_.run(input_.reshape(1, {1, kSide, kSide, 3}), outputs)) return fault;
  if (outputs[0].total() != std::size_t{kSide} * kSide) return "its mask is not of 256x256 pixels";
  cv::Mat(kSide, kSide, CV_32F, outputs[0].data).convertTo(mask, CV_8U, 255);
  return {};
}

}  // namespace xbin::gst
