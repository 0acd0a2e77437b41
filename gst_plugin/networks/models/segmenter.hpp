// MediaPipe's selfie segmentation, which tells a person from the background.
#pragma once

#include "networks/models/model_file.hpp"
#include "networks/models/network.hpp"

namespace xbin::gst {

class Segmenter {
 public:
  static const ModelKind kKind;
  /// The width and height of its pictures and masks.
  static constexpr int kSide = 256;

  Segmenter() = default;
  explicit Segmenter(const OnnxModel& model) : network_(model, {model.outputs.begin()->first}) {}

  /// From an upright BGR picture to bytes that are 255 on the person.
  Fault segment(const cv::Mat& picture, cv::Mat& mask);

 private:
  Network network_;
  cv::Mat rgb_;
  cv::Mat input_;
};

}  // namespace xbin::gst
