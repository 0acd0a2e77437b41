// FaceHider and BackgroundBlur: translates Mats and errors for the core's classes of those names.
#include <opencv2/xbinomial/networks.hpp>

#include <filesystem>
#include <functional>

#include "calls.hpp"
#include "images/background_blur.hpp"
#include "images/face_hider.hpp"
#include "load.hpp"
#include "models.hpp"

namespace cv::xbinomial {
namespace {

using xbin::vision::Model;

std::unique_ptr<xbin::vision::Network> loadNetwork(Model model, const String& path) {
  using xbin::networks::Failure;
  xbin::networks::Loaded loaded = xbin::networks::load(model, path, std::max(getNumThreads(), 1));
  if (loaded.network) return std::move(loaded.network);
  CV_Error(loaded.failure == Failure::Missing       ? Error::StsObjectNotFound
           : loaded.failure == Failure::OutOfMemory ? Error::StsNoMem
                                                    : Error::StsParseError,
           loaded.message);
}

/// Returns the path of YuNet's file in the folder of `model`, or "" if there is none.
String faceModelBeside(const String& model) {
  const auto path =
      std::filesystem::path(model).replace_filename(xbin::networks::kindOf(Model::Faces).fileName);
  std::error_code ignored;
  return !model.empty() && std::filesystem::exists(path, ignored) ? path.string() : "";
}

xbin::images::InputImage inputImageOf(const xbin::ConstImageView& pixels,
                                      std::optional<double> time) {
  return {.pixels = pixels, .channels = {alphaOf(pixels)}, .time = time};
}

class FaceHiderImpl final : public FaceHider {
 public:
  FaceHiderImpl(const String& model, double threshold, CoverMode mode)
      : network_(loadNetwork(Model::Faces, model)),
        hider_(*network_, &threads_, threshold, static_cast<xbin::CoverMode>(mode)) {}

  std::vector<Face> find(InputArray src, std::optional<double> time) override {
    requirePixels(CV_Func, src);
    const Input in("src", src);
    std::vector<Face> faces;
    for (const auto& [id, box, score] :
         translated(CV_Func, [&] { return hider_.find(inputImageOf(in.view(), time)); })) {
      faces.push_back({{box.columns.begin, box.rows.begin, box.columns.size(), box.rows.size()},
                       id,
                       static_cast<float>(score)});
    }
    return faces;
  }

  void apply(InputArray src, OutputArray dst, std::optional<double> time) override {
    withImages(CV_Func, src, dst, BORDER_ISOLATED, std::identity(),
               [&](auto in, auto out) { hider_.apply(inputImageOf(in, time), out); });
  }

 private:
  OpenCvThreads threads_;
  std::unique_ptr<xbin::vision::Network> network_;
  xbin::images::FaceHider hider_;
};

class BackgroundBlurImpl final : public BackgroundBlur {
 public:
  BackgroundBlurImpl(const String& model, std::optional<double> sigma, const String& faceModel)
      : person_(loadNetwork(Model::Person, model)),
        faces_(loadNetwork(Model::Faces, faceModel.empty() ? faceModelBeside(model) : faceModel)),
        blur_(*person_, *faces_, &threads_, sigma) {}

  void mask(InputArray src, OutputArray dst, std::optional<double> time) override {
    withImages(
        CV_Func, src, dst, BORDER_ISOLATED, [](int) { return CV_8UC1; },
        [&](auto in, auto out) { blur_.mask(inputImageOf(in, time), out); });
  }

  void apply(InputArray src, OutputArray dst, std::optional<double> time) override {
    withImages(CV_Func, src, dst, BORDER_ISOLATED, std::identity(),
               [&](auto in, auto out) { blur_.apply(inputImageOf(in, time), out); });
  }

 private:
  OpenCvThreads threads_;
  std::unique_ptr<xbin::vision::Network> person_;
  std::unique_ptr<xbin::vision::Network> faces_;
  xbin::images::BackgroundBlur blur_;
};

}  // namespace

Ptr<FaceHider> FaceHider::create(const String& model, std::optional<double> threshold,
                                 CoverMode mode) {
  const double least = threshold.value_or(xbin::vision::DetectionSettings{}.threshold);
  return translated(CV_Func, [&] { return makePtr<FaceHiderImpl>(model, least, mode); });
}

Ptr<BackgroundBlur> BackgroundBlur::create(const String& model, std::optional<double> sigma,
                                           const String& faceModel) {
  return translated(CV_Func, [&] { return makePtr<BackgroundBlurImpl>(model, sigma, faceModel); });
}

}  // namespace cv::xbinomial
