// Wraps Python callables as the core's networks, and binds the classes that use them.
#include "networks.hpp"

#include <pybind11/stl.h>

#include <tuple>

#include "array.hpp"
#include "images/background_blur.hpp"
#include "images/face_hider.hpp"
#include "thread_pool.hpp"

namespace py = pybind11;

namespace xbin::python {
namespace {

/// A network that calls run(input as bytes, shape) in Python, which returns each output as bytes.
class CallbackNetwork final : public vision::Network {
 public:
  explicit CallbackNetwork(py::object run) : run_(std::move(run)) {}

  vision::Outputs run(std::span<const float> input, const vision::Shape& shape) override {
    const py::gil_scoped_acquire acquired;
    // The input is copied, since a traceback may keep the argument for longer than the input lasts.
    const py::bytes copy(reinterpret_cast<const char*>(input.data()), input.size_bytes());
    results_.clear();
    for (const py::handle result : run_(copy, shape)) {
      const auto bytes = result.cast<std::string_view>();
      std::vector<float>& values = results_.emplace_back(bytes.size() / sizeof(float));
      std::copy_n(bytes.data(), values.size() * sizeof(float),
                  reinterpret_cast<char*>(values.data()));
    }
    return {results_.begin(), results_.end()};
  }

 private:
  py::object run_;
  std::vector<std::vector<float>> results_;
};

/// Holds an array for as long as the core's view of it is used.
struct HeldImage {
  HeldImage(const py::buffer& pixels, int alpha, bool isRgb, std::array<bool, 3> orientation,
            std::optional<double> time)
      : array(pixels.ptr(), false),
        input{asConst(array.view()),
              {static_cast<Alpha>(alpha), isRgb},
              {orientation[0], orientation[1], orientation[2]},
              time} {}

  Array array;
  images::InputImage input;
};

/// One of the core's classes, with the networks and the threads that must outlive it.
template <class Core>
struct Hosted {
  Hosted(py::object run, double threshold, int mode)
      : first(std::move(run)), core(first, &executor, threshold, static_cast<CoverMode>(mode)) {}
  Hosted(py::object runPerson, py::object runFaces, std::optional<double> sigma)
      : first(std::move(runPerson)),
        second(std::move(runFaces)),
        core(first, second, &executor, sigma) {}

  template <void (Core::*kMethod)(const images::InputImage&, const ImageView&)>
  void write(const HeldImage& src, const py::buffer& dst, int threads) {
    const Array out(dst.ptr(), true);
    const py::gil_scoped_release released;
    executor.setThreads(threads);
    (core.*kMethod)(src.input, out.view());
  }

  CallbackNetwork first;
  CallbackNetwork second{py::none()};
  PoolExecutor executor;
  Core core;
};
using HostedHider = Hosted<images::FaceHider>;
using HostedBlur = Hosted<images::BackgroundBlur>;

auto findFaces(HostedHider& hider, const HeldImage& src) {
  const py::gil_scoped_release released;
  std::vector<std::tuple<int, int, int, int, int, double>> faces;
  for (const auto& [id, box, score] : hider.core.find(src.input))
    faces.emplace_back(id, box.columns.begin, box.rows.begin, box.columns.size(), box.rows.size(),
                       score);
  return faces;
}

}  // namespace

void addNetworkClasses(py::module_& module) {
  py::class_<HeldImage>(module, "InputImage")
      .def(py::init<const py::buffer&, int, bool, std::array<bool, 3>, std::optional<double>>());
  py::class_<HostedHider>(module, "FaceHider")
      .def(py::init<py::object, double, int>())
      .def("find", &findFaces)
      .def("apply", &HostedHider::write<&images::FaceHider::apply>);
  py::class_<HostedBlur>(module, "BackgroundBlur")
      .def(py::init<py::object, py::object, std::optional<double>>())
      .def("mask", &HostedBlur::write<&images::BackgroundBlur::mask>)
      .def("apply", &HostedBlur::write<&images::BackgroundBlur::apply>);
  module.attr("face_threshold") = vision::DetectionSettings{}.threshold;
}

}  // namespace xbin::python
