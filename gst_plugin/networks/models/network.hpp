// A model, as OpenCV runs it.
#pragma once

#include <opencv2/dnn.hpp>

#include "networks/models/fault.hpp"
#include "networks/models/onnx.hpp"

namespace xbin::gst {

/// It is slow whenever its input's size changes.
class Network {
 public:
  Network() = default;
  Network(const OnnxModel& model, std::vector<std::string> outputNames)
      : net_(cv::dnn::readNetFromONNX(model.bytes.data(), model.bytes.size())),
        outputNames_(std::move(outputNames)) {}

  /// The outputs are floats, in the order of their names, and last until the next run.
  Fault run(const cv::Mat& input, std::vector<cv::Mat>& outputs) {
    net_.setInput(input);
    net_.forward(outputs, outputNames_);
    for (const cv::Mat& output : outputs) {
      // A NaN would compare as "no face here".
      if (output.type() != CV_32F || !cv::checkRange(output))
        return "its results are not finite numbers";
    }
    return {};
  }

 private:
  cv::dnn::Net net_;
  std::vector<std::string> outputNames_;
};

}  // namespace xbin::gst
