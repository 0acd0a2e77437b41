// The extension module _core, which binds the core for the Python package. The package hands it
// only arrays whose layout the core can take.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <optional>

#include "array.hpp"
#include "networks.hpp"
#include "run.hpp"
#include "shortcut.hpp"
#include "thread_pool.hpp"

namespace py = pybind11;

namespace xbin::python {
namespace {

/// Runs use(filter, src, dst, other) for each image, without the GIL. `other` is a mask, a map of
/// sigmas, a second output or None.
template <class Use>
void apply(const py::buffer& src, const py::buffer& dst, const py::object& other, bool writesOther,
           int threads, const Use& use) {
  const Array in(src.ptr(), false);
  const Array out(dst.ptr(), true);
  std::optional<Array> extra;
  if (!other.is_none()) extra.emplace(other.ptr(), writesOther);
  runBatchWithoutGil(threads, in, [&](Filter& filter, std::size_t i) {
    use(filter, asConst(in.view(i)), out.view(i), extra ? extra->view(i) : ImageView{});
  });
}

using Image = const py::buffer&;

void blur(Image src, Image dst, const Params& params, const py::object& mask, int threads) {
  apply(src, dst, mask, false, threads, [&](Filter& filter, auto in, auto out, auto weights) {
    filter.blur(in, out, params, asConst(weights));
  });
}

void gaussianBlur(Image src, Image dst, int width, int height, double sigmaX, double sigmaY,
                  int border, int threads) {
  apply(src, dst, py::none(), false, threads, [&](Filter& filter, auto in, auto out, auto) {
    filter.gaussianBlur(in, out, {width, height, sigmaX, sigmaY}, static_cast<Border>(border));
  });
}

void variableBlur(Image src, Image dst, Image sigmas, double scale, int border, bool straightAlpha,
                  int threads) {
  apply(src, dst, sigmas, false, threads, [&](Filter& filter, auto in, auto out, auto map) {
    filter.variableBlur(in, out, asConst(map), scale, static_cast<Border>(border), straightAlpha);
  });
}

void sharpen(Image src, Image dst, const Params& params, double amount, double threshold,
             double denoise, double overshoot, const py::object& mask, int threads) {
  apply(src, dst, mask, false, threads, [&](Filter& filter, auto in, auto out, auto weights) {
    filter.sharpen(in, out, params, {amount, threshold, denoise}, asConst(weights), overshoot);
  });
}

void edges(Image src, Image dst, const Params& params, double gain, int mode, int threads) {
  apply(src, dst, py::none(), false, threads, [&](Filter& filter, auto in, auto out, auto) {
    filter.edges(in, out, params, gain, static_cast<EdgeMode>(mode));
  });
}

void gradient(Image src, Image dx, Image dy, const Params& params, int threads) {
  apply(src, dx, dy, true, threads, [&](Filter& filter, auto in, auto across, auto down) {
    filter.gradient(in, across, down, params);
  });
}

void cover(Image src, Image dst, const std::vector<std::array<double, 4>>& given, int mode,
           int alpha, int threads) {
  std::vector<CoverBox> boxes;
  boxes.reserve(given.size());
  for (const auto& [x, y, width, height] : given) boxes.push_back({x, y, width, height});
  apply(src, dst, py::none(), false, threads, [&](Filter& filter, auto in, auto out, auto) {
    filter.cover(in, out, boxes, static_cast<CoverMode>(mode), static_cast<Alpha>(alpha));
  });
}

Params makeParams(double sigmaX, double sigmaY, double angle, int method, int degree, int border,
                  bool straightAlpha) {
  return {
      sigmaX,       sigmaY, angle, static_cast<Method>(method), degree, static_cast<Border>(border),
      straightAlpha};
}

}  // namespace
}  // namespace xbin::python

// Every call releases the GIL for its work, so a free-threaded Python need not switch it on.
#ifdef Py_GIL_DISABLED
PYBIND11_MODULE(_core, module, py::mod_gil_not_used()) {
#else
PYBIND11_MODULE(_core, module) {
#endif
  using namespace xbin::python;
  py::class_<xbin::Params>(module, "Params").def(py::init(&makeParams));
  module.def("blur", &blur);
  module.def("gaussian_blur", &gaussianBlur);
  addShortcut(module);
  module.def("variable_blur", &variableBlur);
  module.def("sharpen", &sharpen);
  module.def("edges", &edges);
  module.def("gradient", &gradient);
  module.def("cover", &cover);
  addNetworkClasses(module);
  module.def("forget_workers", &forgetWorkers);
  module.attr("version") = XBINOMIAL_VERSION;
}
