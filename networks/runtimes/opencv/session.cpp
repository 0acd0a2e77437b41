// Runs a model on OpenCV's dnn module.
#include <list>
#include <opencv2/dnn.hpp>

#include "graph/compatibility.hpp"
#include "graph/quicker_segmenter.hpp"
#include "runtimes/opencv/layers.hpp"
#include "runtimes/session.hpp"

namespace xbin::networks {
namespace {

/// These limit the nets that are cached. A net's memory follows its input, at about 60 bytes for
/// each pixel, so three inputs of 1024 x 1024 pixels take some 200 MB.
constexpr std::size_t kMostNets = 64;
constexpr std::size_t kMostInputValues = 3 * 3 * 1024 * 1024;

class OpenCvSession final : public Session {
 public:
  OpenCvSession(onnx::Model model, std::vector<std::string> outputNames, int threads)
      : model_(std::move(model)), outputNames_(std::move(outputNames)), threads_(threads) {
    moveClipBoundsToAttributes(*model_.mutable_graph());
    removeOutputShapes(*model_.mutable_graph());
  }

  Fault run(std::span<const float> input, const vision::Shape& shape,
            vision::Outputs& outputs) override {
    Fault fault;
    const auto work = [&](const cv::Range& /*all*/) { fault = forward(input, shape); };
    // OpenCV's number of threads belongs to the whole program, so it is left alone. But a parallel
    // loop inside another one stays on its thread, so an outer loop of one task keeps the net on
    // one thread.
    threads_ == 1 ? cv::parallel_for_(cv::Range(0, 1), work) : work({});
    if (fault) return fault;
    for (const cv::Mat& result : results_) {
      if (result.type() != CV_32F) return unusable("its results are not floats");
      outputs.emplace_back(result.ptr<float>(), result.total());
    }
    return {};
  }

 private:
  /// A net lays out its memory and its weights anew whenever its input's shape changes, so each
  /// shape has its own.
  struct ShapedNet {
    vision::Shape shape;
    std::size_t inputValues;
    cv::dnn::Net net;
  };

  Fault forward(std::span<const float> input, const vision::Shape& shape) {
    results_.clear();
    try {
      cv::dnn::Net& net = netFor(shape, input.size());
      net.setInput(cv::Mat(4, shape.data(), CV_32F, const_cast<float*>(input.data())));
      net.forward(results_, outputNames_);
      return {};
    } catch (const std::exception& error) {
      // The net may have been left half set up.
      nets_.clear();
      return runtimeError(error.what());
    }
  }

  cv::dnn::Net& netFor(const vision::Shape& shape, std::size_t inputValues) {
    const auto known = std::find_if(nets_.begin(), nets_.end(),
                                    [&](const ShapedNet& each) { return each.shape == shape; });
    if (known != nets_.end()) {
      nets_.splice(nets_.begin(), nets_, known);
    } else {
      makeRoomFor(inputValues);
      setInputShape(*model_.mutable_graph(), shape);
      const std::string bytes = model_.SerializeAsString();
      nets_.push_front({shape, inputValues, cv::dnn::readNetFromONNX(bytes.data(), bytes.size())});
    }
    return nets_.front().net;
  }

  void makeRoomFor(std::size_t inputValues) {
    for (const ShapedNet& each : nets_) inputValues += each.inputValues;
    while (!nets_.empty() && (nets_.size() >= kMostNets || inputValues > kMostInputValues)) {
      inputValues -= nets_.back().inputValues;
      nets_.pop_back();
    }
  }

  onnx::Model model_;
  std::vector<std::string> outputNames_;
  int threads_;
  /// The net that was used last comes first.
  std::list<ShapedNet> nets_;
  std::vector<cv::Mat> results_;
};

}  // namespace

std::unique_ptr<Session> makeSession(onnx::Model model, std::vector<std::string> outputNames,
                                     int threads) {
  return std::make_unique<OpenCvSession>(std::move(model), std::move(outputNames), threads);
}

void makeQuicker(vision::Model model, onnx::Graph& published) {
  if (model == vision::Model::Person) convolveBeforeResizing(published);
#ifdef XBINOMIAL_OWN_CONVOLUTIONS
  useOwnConvolutions(published);
#endif
}

std::string runtimeName() { return "OpenCV " + cv::getVersionString(); }

}  // namespace xbin::networks
