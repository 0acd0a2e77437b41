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
  explicit FaceDetector(const OnnxModel& model) : fine_(model), coarse_(model) {}

  /// In an upright BGR picture of any size. Boxes may reach outside it.
  Fault detect(const cv::Mat& picture, double threshold, Faces& faces);

 private:
  /// Is fast while its pictures keep their size.
  class Search {
   public:
    Search() = default;
    explicit Search(const OnnxModel& model);

    /// Adds the faces in a picture that has been shrunk by `scale`.
    Fault run(const cv::Mat& picture, cv::Point2d scale, double threshold, Faces& faces);

   private:
    Network network_;
    // Kept, because the fresh memory that cv::dnn::blobFromImage takes costs a fifth of a search.
    cv::Mat padded_;
    std::vector<cv::Mat> planes_;
    cv::Mat input_;
  };

  Search fine_;
  /// Sees a much smaller picture, since the network misses faces of more than about 500 pixels.
  Search coarse_;
};

}  // namespace xbin::gst
