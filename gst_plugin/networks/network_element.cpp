// Loads an element's models, starts its worker, and hands each result to the filter.
#include "networks/network_element.hpp"

#include "load.hpp"

namespace xbin::gst {

std::unique_ptr<vision::Network> NetworkElement::load(vision::Model model,
                                                      const std::string& path) const {
  networks::Loaded loaded = networks::load(model, path, static_cast<int>(state_.options().threads));
  if (loaded.network) {
    GST_INFO_OBJECT(element_, "%s runs on %s", loaded.path.c_str(),
                    networks::runtimeName().c_str());
  } else if (loaded.failure == networks::Failure::OutOfMemory) {
    GST_ELEMENT_ERROR(element_, RESOURCE, FAILED, ("%s", loaded.message.c_str()), (nullptr));
  } else {
    GST_ELEMENT_ERROR(element_, RESOURCE, OPEN_READ, ("%s", loaded.message.c_str()), (nullptr));
  }
  return std::move(loaded.network);
}

bool NetworkElement::start() {
  tooSlow_.emplace(element_, "slow-network");
  std::unique_ptr analyser = makeAnalyser();
  if (!analyser) return false;
  worker_.emplace(element_, queue_, state_, std::move(analyser));
  return true;
}

void NetworkElement::prepare(Slot& slot, Options& options) {
  if (slot.inputs.missing != nullptr) {
    (*tooSlow_)(
        "The network does not keep up with the video, so frames are covered whole until it does. ",
        cure_);
  }
  std::optional<Result>& result = static_cast<AnalysisSlot&>(slot).result;
  apply(slot, result ? *result : result.emplace(), options);
}

}  // namespace xbin::gst
