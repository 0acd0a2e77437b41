// A fast path for the usual calls of GaussianBlur, which skips the package's checks in Python.
#pragma once

#include <pybind11/pybind11.h>

namespace xbin::python {

/// Adds try_gaussian_blur(src, dst, ksize, sigmaX, sigmaY, borderType, threads), which returns
/// whether it wrote dst. It declines whatever is unusual or wrong, and leaves that to the package.
void addShortcut(pybind11::module_& module);

}  // namespace xbin::python
