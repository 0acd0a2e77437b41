// The networks of one thread. Each is loaded when it is first needed, and then serves many files.
#pragma once

#include <memory>

#include "options.hpp"
#include "vision/network.hpp"

namespace xbin::cli {

/// A model that cannot be loaded is a FatalError.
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
