// What is wrong, as a value.
//
// This plugin shares its C++ runtime with OpenCV. In a process with two unwinders (see the top
// meson.build), an exception may then be a crash, so the faults that users meet are not thrown.
#pragma once

#include <optional>
#include <string>

namespace xbin::gst {

/// Nothing if all is well.
using Fault = std::optional<std::string>;

}  // namespace xbin::gst
