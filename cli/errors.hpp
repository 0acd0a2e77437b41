// The faults that the command treats specially. Any other exception fails one file only.
#pragma once

#include <stdexcept>

namespace xbin::cli {

/// The arguments are wrong, so nothing is begun.
struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Every other file would fail in the same way, as when a model is missing.
struct FatalError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace xbin::cli
