// Implements try_gaussian_blur on Python's C API, since pybind11's dispatch would be a large part
// of a small call.
#include "shortcut.hpp"

#include <array>
#include <exception>
#include <functional>
#include <utility>

#include "array.hpp"
#include "run.hpp"

namespace py = pybind11;

namespace xbin::python {
namespace {

/// The index is cv2's number for the border.
constexpr std::array kBorders = {Border::Constant, Border::Replicate, Border::Reflect, Border::Wrap,
                                 Border::Reflect101};

// Each of these returns whether it could read the object, and may leave an error set if not.

bool read(PyObject* object, double& number) {
  number = PyFloat_AsDouble(object);
  return number != -1 || PyErr_Occurred() == nullptr;
}

bool read(PyObject* object, int& number) {
  const long wide = PyLong_AsLong(object);
  number = static_cast<int>(wide);
  return std::in_range<int>(wide) && (wide != -1 || PyErr_Occurred() == nullptr);
}

bool read(PyObject* object, Border& border) {
  int number = 0;
  if (!read(object, number) || number < 0 || number >= std::ssize(kBorders)) return false;
  border = kBorders[number];
  return true;
}

bool readPair(PyObject* object, int& first, int& second) {
  const auto readItem = [object](Py_ssize_t index, int& number) {
    const auto item = py::reinterpret_steal<py::object>(PySequence_GetItem(object, index));
    return item && read(item.ptr(), number);
  };
  return PySequence_Size(object) == 2 && readItem(0, first) && readItem(1, second);
}

bool tryGaussianBlur(PyObject* const* arguments) {
  SizedKernel kernel;
  Border border = {};
  int threads = 0;
  if (!readPair(arguments[2], kernel.width, kernel.height) || !read(arguments[3], kernel.sigmaX) ||
      !read(arguments[4], kernel.sigmaY) || !read(arguments[5], border) ||
      !read(arguments[6], threads) || threads < 1) {
    PyErr_Clear();
    return false;
  }
  const Array src(arguments[0], false);
  const Array dst(arguments[1], true);
  if (!src.isPlain() || !dst.isPlain() || !dst.hasShapeAndTypeOf(src)) return false;
  // More channels than cv2 takes may be the columns of an image whose channels come first.
  if (src.channels() > 512) return false;
  const auto blur = [&](Filter& filter) {
    filter.gaussianBlur(asConst(src.view()), dst.view(), kernel, border);
  };
  try {
    // A reference spares std::function an allocation.
    runWithoutGil(threads, std::cref(blur));
    return true;
  } catch (const std::exception&) {
    // Nothing is written yet. The package repeats the call, and so reports the fault.
    return false;
  }
}

PyObject* call(PyObject* /*module*/, PyObject* const* arguments, Py_ssize_t count) {
  if (count != 7) return PyErr_Format(PyExc_TypeError, "%zd arguments, but must be 7", count);
  return PyBool_FromLong(static_cast<long>(tryGaussianBlur(arguments)));
}

}  // namespace

void addShortcut(py::module_& module) {
  // Python calls the function by its true type, which METH_FASTCALL names.
  const auto function = reinterpret_cast<PyCFunction>(reinterpret_cast<void (*)()>(&call));
  static std::array<PyMethodDef, 2> table = {
      {{"try_gaussian_blur", function, METH_FASTCALL, nullptr}, {}}};
  if (PyModule_AddFunctions(module.ptr(), table.data()) != 0) throw py::error_already_set();
}

}  // namespace xbin::python
