// This file loads the networks, or refuses to if the command was built without them.
#include "jobs/networks.hpp"

#include "errors.hpp"

#ifdef XBINOMIAL_NETWORKS
#include "load.hpp"
#endif

namespace xbin::cli {
namespace {

#ifdef XBINOMIAL_NETWORKS
std::unique_ptr<vision::Network> loadNetwork(vision::Model model, const std::string& path,
                                             int threads) {
  networks::Loaded loaded = networks::load(model, path, threads);
  if (!loaded.network) throw FatalError(loaded.message);
  return std::move(loaded.network);
}
#else
std::unique_ptr<vision::Network> loadNetwork(vision::Model, const std::string&, int) {
  throw FatalError("This job needs a network, but the command was built without -Dnetworks.");
}
#endif

}  // namespace

vision::Network& Networks::faces() {
  if (!faces_) faces_ = loadNetwork(vision::Model::Faces, options_.faceModel, threads_);
  return *faces_;
}

vision::Network& Networks::person() {
  if (!person_) person_ = loadNetwork(vision::Model::Person, options_.personModel, threads_);
  return *person_;
}

}  // namespace xbin::cli
