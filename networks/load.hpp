// Loads a model, and gives the core a network that runs it. This is all that a host needs.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "vision/network.hpp"

namespace xbin::networks {

enum class Failure : std::uint8_t {
  None,
  /// There is no such file, or it cannot be read.
  Missing,
  /// The file is damaged, holds another kind of model, or cannot be run.
  Unusable,
  OutOfMemory,
};

struct Loaded {
  /// It is null after a failure.
  std::unique_ptr<vision::Network> network;
  /// This names the file that was read.
  std::string path;
  Failure failure = Failure::None;
  /// After a failure, this holds whole sentences for the user, which name the file, the cause and
  /// the cure.
  std::string message;
};

/// Finds the model's file, checks it, loads it and runs it once. An empty `path` stands for the
/// published file, in the folders where xbinomial-fetch-models puts it. A file of the published
/// name must have the published SHA-256, and any other only the right inputs and outputs.
///
/// With `threads` at 1 the network runs on its caller's thread alone, and at 0 on all cores.
///
/// A failure is returned as a value. In a process with two unwinders (see the top meson.build) an
/// exception may be a crash, so none is thrown internally either for a missing, damaged or wrong
/// file.
Loaded load(vision::Model model, const std::string& path, int threads);

/// Returns the library that runs the networks and its version, such as "ONNX Runtime 1.21.0".
std::string runtimeName();

}  // namespace xbin::networks
