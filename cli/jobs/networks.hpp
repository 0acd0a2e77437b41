// This file holds the neural networks of one thread. Each is loaded when it is first needed, and
// then serves many files.
#pragma once

#include <memory>

#include "options.hpp"
#include "vision/network.hpp"

namespace xbin::cli {

/// The accessors throw a FatalError if a model cannot be loaded.
class Networks {
 public:
  Networks(const Options& options, int threads) : options_(options), threads_(threads) {}

  vision::Network& faces();
  vision::Network& person();

 private:
  const Options& options_;
  int threads_;
  std::unique_ptr<vision::Network> faces_;
  std::unique_ptr<vision::Network> person_;
};

}  // namespace xbin::cli
