// What xbinomialfaces and xbinomialbackground share: the models, the worker and its queue.
#pragma once

#include "base/queued_element.hpp"
#include "networks/worker.hpp"
#include "vision/network.hpp"

namespace xbin::gst {

GType xbinomialFacesType();
GType xbinomialBackgroundType();

class NetworkElement : public QueuedElement {
 protected:
  /// `advice` tells the user what to do about a network that is too slow.
  NetworkElement(GstElement* element, const char* advice)
      : QueuedElement(element), queue_(element), cure_(advice) {}

  /// Loads a model. Returns null after posting an error.
  std::unique_ptr<vision::Network> load(vision::Model model, const std::string& path) const;

  /// Returns null after posting an error.
  virtual std::unique_ptr<Analyser> makeAnalyser() = 0;
  /// Gives the filter a frame's result, and the settings to use it with. The result may be empty if
  /// the frame is covered whole.
  virtual void apply(Slot& slot, const Result& result, Options& options) = 0;

  AnalysisQueue queue_;

 private:
  FrameQueue& queue() override { return queue_; }
  bool start() override;
  void stop() override { worker_.reset(); }
  void onPropertySet() override { queue_.setLead(timeOf(state_.options().lead)); }
  void prepare(Slot& slot, Options& options) override;

  const char* cure_;
  std::optional<WarnOnce> tooSlow_;
  std::optional<Worker> worker_;
};

}  // namespace xbin::gst
