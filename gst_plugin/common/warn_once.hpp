// A warning on the bus that is not repeated.
#pragma once

#include <gst/gst.h>

#include <sstream>
#include <utility>

namespace xbin::gst {

class WarnOnce {
 public:
  /// The message's details carry `cause`, by which a program can tell the warnings apart.
  WarnOnce(GstElement* element, const char* cause) : element_(element), cause_(cause) {}

  bool posted() const { return posted_; }

  /// Posts the concatenated parts as a warning. Later calls do nothing, and format no text.
  template <class... Parts>
  void operator()(const Parts&... parts) {
    if (std::exchange(posted_, true)) return;
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.precision(12);
    (text << ... << parts);
    GST_ELEMENT_WARNING_WITH_DETAILS(element_, LIBRARY, SETTINGS, ("%s", text.str().c_str()),
                                     (nullptr), ("cause", G_TYPE_STRING, cause_, nullptr));
  }

 private:
  GstElement* element_;
  const char* cause_;
  bool posted_ = false;
};

}  // namespace xbin::gst
