// Runs a model on ONNX Runtime.
#include <onnxruntime_cxx_api.h>
#include <onnxruntime_session_options_config_keys.h>

#include <utility>

#include "graph/quicker_segmenter.hpp"
#include "runtimes/quiet_thread.hpp"
#include "runtimes/session.hpp"

namespace xbin::networks {
namespace {

class OnnxRuntimeSession final : public Session {
 public:
  OnnxRuntimeSession(onnx::Model model, std::vector<std::string> outputNames, int threads)
      : model_(std::move(model)),
        inputName_(model_.graph().input(0).name()),
        outputNames_(std::move(outputNames)),
        threads_(threads) {}

  Fault run(std::span<const float> input, const vision::Shape& shape,
            vision::Outputs& outputs) override {
    try {
      if (session_ == nullptr) open();
      forward(input, shape);
      for (const Ort::Value& result : results_) {
        const auto info = result.GetTensorTypeAndShapeInfo();
        if (info.GetElementType() != ONNX_TENSOR_ELEMENT_DATA_TYPE_FLOAT)
          return unusable("its results are not floats");
        outputs.emplace_back(result.GetTensorData<float>(), info.GetElementCount());
      }
      return {};
    } catch (const Ort::Exception& error) {
      return runtimeError(error.what());
    }
  }

 private:
  void open() {
    // Debian 13's build registers ONNX's operators twice, and prints a harmless error for each.
    const QuietThread quiet;
    // Errors come back as values, so they need not be printed too.
    environment_ = Ort::Env(ORT_LOGGING_LEVEL_FATAL, "xbinomial");
    environment_.DisableTelemetryEvents();
    Ort::SessionOptions options;
    options.SetLogSeverityLevel(ORT_LOGGING_LEVEL_FATAL);
    options.SetIntraOpNumThreads(threads_);
    // Idle threads would otherwise keep their cores busy between frames.
    options.AddConfigEntry(kOrtSessionOptionsConfigAllowIntraOpSpinning, "0");
    // ONNX Runtime would keep a memory pattern for each shape, for ever, and it saves no time here.
    options.DisableMemPattern();
    const std::string bytes = std::exchange(model_, {}).SerializeAsString();
    session_ = Ort::Session(environment_, bytes.data(), bytes.size(), options);
  }

  void forward(std::span<const float> input, const vision::Shape& shape) {
    const Sizes sizes(shape.begin(), shape.end());
    const Ort::Value tensor = Ort::Value::CreateTensor(
        Ort::MemoryInfo::CreateCpu(OrtArenaAllocator, OrtMemTypeDefault),
        const_cast<float*>(input.data()), input.size(), sizes.data(), sizes.size());
    const char* inputName = inputName_.c_str();
    std::vector<const char*> outputNames;
    for (const std::string& name : outputNames_) outputNames.push_back(name.c_str());
    results_.clear();
    results_ = session_.Run(Ort::RunOptions(), &inputName, &tensor, 1, outputNames.data(),
                            outputNames.size());
  }

  onnx::Model model_;
  std::string inputName_;
  std::vector<std::string> outputNames_;
  int threads_;
  Ort::Env environment_{nullptr};
  Ort::Session session_{nullptr};
  std::vector<Ort::Value> results_;
};

}  // namespace

std::unique_ptr<Session> makeSession(onnx::Model model, std::vector<std::string> outputNames,
                                     int threads) {
  return std::make_unique<OnnxRuntimeSession>(std::move(model), std::move(outputNames), threads);
}

void makeQuicker(vision::Model model, onnx::Graph& published) {
  if (model != vision::Model::Person) return;
  convolveBeforeResizing(published);
#ifdef __x86_64__
  keepBlockedLayout(published);
#endif
}

std::string runtimeName() {
  return std::string("ONNX Runtime ") + OrtGetApiBase()->GetVersionString();
}

}  // namespace xbin::networks
