#include "networks/models/face_detector.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <opencv2/dnn/shape_utils.hpp>
#include <opencv2/imgproc.hpp>

namespace xbin::gst {
namespace {

/// The network has a grid of cells for each, and its input is a multiple of the largest.
constexpr std::array kStrides = {8, 16, 32};
/// A face that the picture's edge cuts is found far more often with its mirror image beside it.
constexpr int kMirroredRim = 16;
constexpr double kCoarseSide = 128;
/// In pixels. Of anything smaller, the coarse search adds only mistakes.
constexpr double kHugeFace = 320;
/// Boxes that share this much of their union are of one face.
constexpr double kSameFace = 0.4;

/// For each stride: two scores and a box for every cell.
std::vector<std::string> outputNames() {
  std::vector<std::string> names;
  for (const int stride : kStrides) {
    for (const char* kind : {"cls_", "obj_", "bbox_"})
      names.push_back(kind + std::to_string(stride));
  }
  return names;
}

bool isYuNet(const OnnxModel& model) {
  const std::vector names = outputNames();
  if (model.inputs.size() != 1) return false;
  const auto& sizes = model.inputs.begin()->second;
  return sizes.size() == 4 && sizes[1] == 3 &&
         std::all_of(names.begin(), names.end(),
                     [&](const std::string& name) { return model.outputs.contains(name); });
}

/// Several cells see each face, and the surest of them counts.
Faces distinct(const Faces& faces) {
  std::vector<cv::Rect2d> boxes;
  std::vector<float> scores;
  for (const Face& face : faces) {
    boxes.push_back(face.box);
    scores.push_back(static_cast<float>(face.score));
  }
  std::vector<int> kept;
  cv::dnn::NMSBoxes(boxes, scores, 0, kSameFace, kept);
  Faces result;
  for (const int index : kept) result.push_back(faces[index]);
  return result;
}

}  // namespace

const ModelKind FaceDetector::kKind = {"yunet_n_640_640.onnx", "faces",
                                       "YuNet, whose outputs are cls_8, obj_8, bbox_8 and so on",
                                       isYuNet};

FaceDetector::Search::Search(const OnnxModel& model) : network_(model, outputNames()) {}

Fault FaceDetector::Search::run(const cv::Mat& picture, cv::Point2d scale, double threshold,
                                Faces& faces) {
  const auto padded = [](int size) {
    return cv::alignSize(size + 2 * kMirroredRim, kStrides.back());
  };
  const cv::Size size(padded(picture.cols), padded(picture.rows));
  const cv::Point corner((size.width - picture.cols) / 2, (size.height - picture.rows) / 2);
  cv::copyMakeBorder(picture, padded_, corner.y, size.height - picture.rows - corner.y, corner.x,
                     size.width - picture.cols - corner.x, cv::BORDER_REFLECT);
  cv::split(padded_, planes_);
  input_.create({1, 3, size.height, size.width}, CV_32F);
  for (int i = 0; i < 3; ++i) planes_[i].convertTo(cv::dnn::getPlane(input_, 0, i), CV_32F);
  std::vector<cv::Mat> outputs;
  if (Fault fault = network_.run(input_, outputs)) return fault;

  const cv::Mat* output = outputs.data();
  for (const int stride : kStrides) {
    const cv::Mat& classes = *output++;
    const cv::Mat& objects = *output++;
    const cv::Mat& boxes = *output++;
    const int columns = size.width / stride;
    const std::size_t cells = size.area() / stride / stride;
    if (classes.total() != cells || objects.total() != cells || boxes.total() != 4 * cells)
      return "its results do not follow the size of its input";
    for (int cell = 0; cell < static_cast<int>(cells); ++cell) {
      const double score = std::sqrt(classes.ptr<float>()[cell] * objects.ptr<float>()[cell]);
      if (!(score >= threshold)) continue;
      const float* box = boxes.ptr<float>() + 4 * cell;
      const cv::Point place(cell % columns, cell / columns);
      const auto side = [&](double logarithm) {
        return std::exp(std::min(logarithm, 8.0)) * stride;
      };
      const double width = side(box[2]);
      const double height = side(box[3]);
      const cv::Rect2d found((place.x + box[0]) * stride - corner.x - width / 2,
                             (place.y + box[1]) * stride - corner.y - height / 2, width, height);
      if ((found & cv::Rect2d(0, 0, picture.cols, picture.rows)).empty()) continue;
      faces.push_back(
          {{found.x * scale.x, found.y * scale.y, width * scale.x, height * scale.y}, score});
    }
  }
  return {};
}

Fault FaceDetector::detect(const cv::Mat& picture, double threshold, Faces& faces) {
  Faces found;
  if (Fault fault = fine_.run(picture, {1, 1}, threshold, found)) return fault;
  if (const int longer = std::max(picture.cols, picture.rows); longer >= kHugeFace) {
    const double shrink = longer / kCoarseSide;
    cv::Mat coarse;
    const auto shrunk = [&](int size) { return std::max(cvRound(size / shrink), 1); };
    cv::resize(picture, coarse, {shrunk(picture.cols), shrunk(picture.rows)}, 0, 0, cv::INTER_AREA);
    const cv::Point2d scale(1.0 * picture.cols / coarse.cols, 1.0 * picture.rows / coarse.rows);
    Faces rough;
    if (Fault fault = coarse_.run(coarse, scale, threshold, rough)) return fault;
    std::copy_if(rough.begin(), rough.end(), std::back_inserter(found), [](const Face& face) {
      return std::max(face.box.width, face.box.height) >= kHugeFace;
    });
  }
  faces = distinct(found);
  return {};
}

}  // namespace xbin::gst
