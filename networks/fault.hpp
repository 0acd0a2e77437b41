// A failure as a value. load.hpp says why it is not an exception.
#pragma once

#include <optional>
#include <string>

#include "load.hpp"

namespace xbin::networks {

struct Cause {
  Failure failure;
  /// This is a clause about the model, such as "it is cut short".
  std::string words;
};

/// A Fault is empty if all is well.
using Fault = std::optional<Cause>;

inline Cause unusable(std::string words) { return {Failure::Unusable, std::move(words)}; }

inline Cause outOfMemory() { return {Failure::OutOfMemory, "there is not enough memory"}; }

inline std::string sentenceOf(const Cause& cause, const std::string& path) {
  return "Cannot use the model " + path + ": " + cause.words + ".";
}

}  // namespace xbin::networks
