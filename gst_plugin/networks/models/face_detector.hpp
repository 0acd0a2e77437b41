// YuNet, which finds upright faces.
#pragma once

#include "networks/models/model_file.hpp"
#include "networks/models/network.hpp"

namespace xbin::gst {

struct Face {
  cv::Rect2d box;
  double score;  ///< From 0 to 1.
};
using Faces = std::vector<Face>;

class FaceDetector {
 public:
  static const ModelKind kKind;

  FaceDetector() = default;
  explicit FaceDetector(const OnnxModel& model);

  /// In an upright BGR picture of any size. Boxes may reach outside it.
  Fault detect(const cv::Mat& picture, double threshold, Faces& faces);

 private:
  Network fine_;
  /// Sees a much smaller picture, since the network misses faces of more than about 500 pixels.
  Network coarse_;
};

}  // namespace xbin::gst
