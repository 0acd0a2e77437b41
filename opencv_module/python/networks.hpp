// Binds the core's FaceHider and BackgroundBlur, with networks that Python runs.
#pragma once

#include <pybind11/pybind11.h>

namespace xbin::python {

/// Adds the classes InputImage, FaceHider and BackgroundBlur, which _core.pyi describes. The
/// package sees to it that each object serves one call at a time.
void addNetworkClasses(pybind11::module_& module);

}  // namespace xbin::python
