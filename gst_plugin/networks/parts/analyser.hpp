// Turns small copies into masks, in the thread of the queue before it.
#pragma once

#include <atomic>

#include "base/timeline.hpp"
#include "networks/maskers/masker.hpp"
#include "networks/parts/part.hpp"

namespace xbin::gst {

class Analyser final : public Part {
 public:
  Analyser(GstElement* bin, Masker& masker);

  GstPad* masks() const { return masks_; }
  void setThreads(unsigned threads) { threads_ = threads; }
  /// While nothing streams. Without a path, it looks for the model. False after an error message.
  bool start(std::string modelPath);
  void stop() { masker_.forget(); }

 private:
  GstFlowReturn take(Owned<GstBuffer> buffer) override;
  bool take(Owned<GstEvent> event) override;
  bool answer(GstQuery* query) override;

  template <class Work>
  Fault run(const Work& work) const;
  template <class Work>
  GstFlowReturn sendMasksOf(const Work& work);
  void report(const std::string& fault) const;

  Masker& masker_;
  GstPad* masks_;
  std::atomic<unsigned> threads_ = 0;
  std::string modelPath_;
  Timeline timeline_;
  Orientation orientation_;
};

}  // namespace xbin::gst
