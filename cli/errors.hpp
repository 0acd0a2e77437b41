// This file declares the exceptions that end the whole command. Any other one fails only one file.
#pragma once

#include <stdexcept>

namespace xbin::cli {

/// A UsageError says that the arguments are wrong, so no work is begun.
struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A FatalError says that every other file would fail in the same way, as when a model is missing.
struct FatalError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace xbin::cli
