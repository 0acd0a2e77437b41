// The core for the Python package, which hands it only arrays whose layout it can take. Arrays come
// through the buffer protocol, so one build serves every version of NumPy.
#include <pybind11/pybind11.h>

#include <climits>
#include <optional>
#include <string>

#include "thread_filter.hpp"
#include "thread_pool.hpp"

namespace py = pybind11;

namespace xbin::python {
namespace {

/// Keeps an array of rows, columns and channels from being resized or freed while it is used.
class Array {
 public:
  Array(const py::buffer& array, bool writable) : info_(array.request(writable)) {
    const std::size_t depth = std::string("BHhfd").find(info_.format.back());
    if (info_.ndim != 3 || depth == std::string::npos) throw py::type_error("not an image");
    for (const py::ssize_t size : info_.shape) {
      if (size > INT_MAX)
        throw py::value_error("a side of " + std::to_string(size) + " is too long");
    }
    view_ = {info_.ptr,
             static_cast<int>(info_.shape[1]),
             static_cast<int>(info_.shape[0]),
             static_cast<int>(info_.shape[2]),
             static_cast<Depth>(depth),
             info_.strides[0]};
  }

  const ImageView& view() const { return view_; }

 private:
  py::buffer_info info_;
  ImageView view_;
};

/// Runs use(filter, src, dst, other) without the GIL. `other` is a mask, a second output or None.
template <class Use>
void apply(const py::buffer& src, const py::buffer& dst, const py::object& other, bool writesOther,
           int threads, const Use& use) {
  const Array in(src, false);
  const Array out(dst, true);
  std::optional<Array> extra;
  if (!other.is_none()) extra.emplace(other, writesOther);

  const py::gil_scoped_release released;
  thread_local PoolExecutor executor;
  executor.setThreads(threads);
  withThreadFilter(executor, [&](Filter& filter) {
    use(filter, asConst(in.view()), out.view(), extra ? extra->view() : ImageView{});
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

void sharpen(Image src, Image dst, const Params& params, double amount, double threshold,
             double denoise, const py::object& mask, int threads) {
  apply(src, dst, mask, false, threads, [&](Filter& filter, auto in, auto out, auto weights) {
    filter.sharpen(in, out, params, {amount, threshold, denoise}, asConst(weights));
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

Params makeParams(double sigmaX, double sigmaY, double angle, int method, int degree, int border,
                  bool straightAlpha) {
  return {
      sigmaX,       sigmaY, angle, static_cast<Method>(method), degree, static_cast<Border>(border),
      straightAlpha};
}

}  // namespace
}  // namespace xbin::python

PYBIND11_MODULE(_core, module) {
  using namespace xbin::python;
  py::class_<xbin::Params>(module, "Params").def(py::init(&makeParams));
  module.def("blur", &blur);
  module.def("gaussian_blur", &gaussianBlur);
  module.def("sharpen", &sharpen);
  module.def("edges", &edges);
  module.def("gradient", &gradient);
  module.def("forget_workers", &forgetWorkers);
  module.attr("version") = XBINOMIAL_VERSION;
}
