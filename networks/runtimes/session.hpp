// What a runtime provides. The build takes one of the two files beside this one.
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

/// Both runtimes wrap an error from deep inside in another, so only its text tells its kind.
inline Cause runtimeError(std::string_view text) {
  for (const char* words : {"Failed to allocate", "bad_alloc"}) {
    if (text.find(words) != std::string_view::npos) return outOfMemory();
  }
  text = text.substr(0, text.find_last_not_of("\n> ") + 1);
  return unusable(runtimeName() + " cannot run it (" + std::string(text) + ")");
}

}  // namespace xbin::networks
