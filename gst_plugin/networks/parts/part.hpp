// An element inside the bin, written as a C++ class. It has no factory and no properties.
#pragma once

#include <exception>

#include "buffers/owned.hpp"

namespace xbin::gst {

/// Keeps exceptions out of C: one becomes an error of the bin.
template <class Action>
bool attempt(GstElement* bin, const Action& action) noexcept {
  try {
    action();
    return true;
  } catch (const std::exception& fault) {
    GST_ELEMENT_ERROR(bin, STREAM, FAILED, ("Could not go on: %s.", fault.what()), (nullptr));
    return false;
  }
}

class Part {
 public:
  Part(const Part&) = delete;
  Part& operator=(const Part&) = delete;
  virtual ~Part() = default;

  GstPad* sink() const { return sink_; }

 protected:
  /// The bin owns the element and its pads.
  Part(GstElement* bin, const char* name);

  GstElement* bin() const { return bin_; }
  GstPad* addSource(const char* name) const;

  // What arrives at the sink pad.
  virtual GstFlowReturn take(Owned<GstBuffer> buffer) = 0;
  virtual bool take(Owned<GstEvent> event) = 0;
  virtual bool answer(GstQuery* query) = 0;

 private:
  GstElement* bin_;
  GstElement* element_;
  GstPad* sink_;
};

}  // namespace xbin::gst
