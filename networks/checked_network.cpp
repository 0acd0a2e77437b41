// Checks the shape of a network's input, and the sizes and values of its outputs.
#include "checked_network.hpp"

#include <cfloat>
#include <cmath>
#include <stdexcept>

namespace xbin::networks {
namespace {

/// OpenCV 5's convolutions turn whatever is not finite into the largest float, so that counts as
/// not finite too. The loop has no early exit, so that the compiler can use vectors.
bool areFinite(std::span<const float> values) {
  int others = 0;
  for (const float value : values) others |= static_cast<int>(!(std::abs(value) < FLT_MAX));
  return others == 0;
}

}  // namespace

CheckedNetwork::CheckedNetwork(const ModelKind& kind, std::string path,
                               std::vector<Output> expected, std::unique_ptr<Session> session)
    : kind_(kind),
      path_(std::move(path)),
      expected_(std::move(expected)),
      session_(std::move(session)) {}

vision::Outputs CheckedNetwork::run(std::span<const float> input, const vision::Shape& shape) {
  vision::Outputs outputs;
  const Fault fault = tryToRun(input, shape, outputs);
  if (!fault) return outputs;
  if (fault->failure == Failure::OutOfMemory) throw std::bad_alloc();
  throw std::runtime_error(sentenceOf(*fault, path_));
}

Fault CheckedNetwork::tryToRun(std::span<const float> input, const vision::Shape& shape,
                               vision::Outputs& outputs) {
  const std::size_t pixels = kind_.pixelsOf(shape);
  if (pixels == 0 || input.size() != 3 * pixels) return unusable("its input has the wrong shape");
  if (Fault fault = session_->run(input, shape, outputs)) return fault;
  for (std::size_t i = 0; i < expected_.size(); ++i) {
    const auto& [name, stride, channels] = expected_[i];
    if (outputs[i].size() != pixels / stride / stride * channels)
      return unusable("the size of its output " + name + " does not follow that of its input");
    // A NaN would compare as "no face here".
    if (!areFinite(outputs[i])) return unusable("its results are not finite numbers");
  }
  return {};
}

}  // namespace xbin::networks
