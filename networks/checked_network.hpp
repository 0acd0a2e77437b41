// The network that the core gets: a runtime's session, with checks on all that goes in and out.
#pragma once

#include "models.hpp"
#include "runtimes/session.hpp"

namespace xbin::networks {

class CheckedNetwork final : public vision::Network {
 public:
  CheckedNetwork(const ModelKind& kind, std::string path, std::vector<Output> expected,
                 std::unique_ptr<Session> session);

  vision::Outputs run(std::span<const float> input, const vision::Shape& shape) override;

  /// Does what run() does, but returns a fault where that would throw.
  Fault tryToRun(std::span<const float> input, const vision::Shape& shape,
                 vision::Outputs& outputs);

 private:
  const ModelKind& kind_;
  std::string path_;
  std::vector<Output> expected_;
  std::unique_ptr<Session> session_;
};

}  // namespace xbin::networks
