// Takes a model from its file to a trial run, and words the message if that fails.
#include "load.hpp"

#include <functional>

#include "checked_network.hpp"
#include "graph/compatibility.hpp"
#include "model_file.hpp"

namespace xbin::networks {
namespace {

/// Sets the network of `loaded`, if the model passes a trial run.
Fault start(const ModelKind& kind, onnx::Model model, int threads, Loaded& loaded) {
  onnx::Graph& graph = *model.mutable_graph();
  removeConstantInputs(graph);
  const std::vector expected = kind.outputsOf(graph);
  if (expected.empty()) return unusable(std::string("it is not ") + kind.description);
  setInputShape(graph, kind.inputShape);

  std::vector<std::string> names(expected.size());
  std::transform(expected.begin(), expected.end(), names.begin(), std::mem_fn(&Output::name));
  auto network = std::make_unique<CheckedNetwork>(kind, loaded.path, expected,
                                                  makeSession(std::move(model), names, threads));
  const std::vector input(3 * kind.pixelsOf(kind.trialShape), 0.5F);
  vision::Outputs outputs;
  if (Fault fault = network->tryToRun(input, kind.trialShape, outputs)) return fault;
  loaded.network = std::move(network);
  return {};
}

std::string cureFor(Failure failure, const ModelKind& kind, bool named, bool intact) {
  if (failure == Failure::OutOfMemory) return "Free some memory, or raise the program's limits.";
  if (intact) {
    return "The file is the published one, so the fault lies with " + runtimeName() +
           ". Build xbinomial with another version of it, or with another network_runtime.";
  }
  return std::string("Run \"xbinomial-fetch-models ") + kind.fetchName +
         "\" to get the right file" + (named ? ", and then name that one, or no model." : ".");
}

}  // namespace

Loaded load(vision::Model model, const std::string& path, int threads) {
  const ModelKind& kind = kindOf(model);
  Loaded loaded;
  loaded.path = path;
  Fault fault;
  bool intact = false;
  try {
    onnx::Model parsed;
    if (path.empty()) fault = findModel(kind, loaded.path);
    if (!fault) fault = readModel(kind, loaded.path, parsed);
    intact = !fault && hasPublishedName(kind, loaded.path);
    if (intact) makeQuicker(model, *parsed.mutable_graph());
    if (!fault) fault = start(kind, std::move(parsed), std::max(threads, 0), loaded);
  } catch (const std::bad_alloc&) {
    fault = outOfMemory();
  }
  if (fault) {
    loaded.failure = fault->failure;
    loaded.message = sentenceOf(*fault, loaded.path) + " " +
                     cureFor(fault->failure, kind, !path.empty(), intact);
  }
  return loaded;
}

}  // namespace xbin::networks
