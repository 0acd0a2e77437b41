// The interface that a runtime implements. The build takes either onnx_runtime.cpp or the folder
// opencv/.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "fault.hpp"
#include "onnx.pb.h"

namespace xbin::networks {

/// A model with one input, in a runtime. Whatever the runtime throws comes back as a fault.
class Session {
 public:
  virtual ~Session() = default;

  /// The outputs come in the order of their names, and last until the next run.
  virtual Fault run(std::span<const float> input, const vision::Shape& shape,
                    vision::Outputs& outputs) = 0;
};

/// The runtime first sees the model in the first run.
std::unique_ptr<Session> makeSession(onnx::Model model, std::vector<std::string> outputNames,
                                     int threads);

/// Applies those rewrites of a published file that save time in this runtime.
void makeQuicker(vision::Model model, onnx::Graph& published);

/// Classifies a runtime's error. Both runtimes wrap an error from deep inside in another, so only
/// its text tells its kind.
inline Cause runtimeError(std::string_view text) {
  for (const char* words : {"Failed to allocate", "bad_alloc"}) {
    if (text.find(words) != std::string_view::npos) return outOfMemory();
  }
  if (text.find("pthread_create") != std::string_view::npos)
    return {Failure::OutOfMemory, "there is no memory for a new thread, or none more is allowed"};
  text = text.substr(0, text.find_last_not_of("\n> ") + 1);
  return unusable(runtimeName() + " cannot run it (" + std::string(text) + ")");
}

}  // namespace xbin::networks
