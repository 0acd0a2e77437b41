#include "array.hpp"

#include <algorithm>
#include <climits>
#include <stdexcept>
#include <string>
#include <string_view>

namespace xbin::python {
namespace {

/// The last letter of a format, in the order of Depth. A letter before it tells the byte order.
constexpr std::string_view kDepths = "BHhfd";

std::size_t depthOf(std::string_view format) { return kDepths.find(format.back()); }

int sideOf(Py_ssize_t size) {
  if (size <= INT_MAX) return static_cast<int>(size);
  throw std::invalid_argument("a side of " + std::to_string(size) + " is too long");
}

}  // namespace

Array::Array(PyObject* object, bool writable) {
  if (PyObject_GetBuffer(object, &buffer_, writable ? PyBUF_RECORDS : PyBUF_RECORDS_RO) != 0) {
    PyErr_Clear();
    buffer_ = {};
  }
}

Array::~Array() { PyBuffer_Release(&buffer_); }

bool Array::isImage() const {
  return (buffer_.ndim == 2 || buffer_.ndim == 3) && depthOf(buffer_.format) < kDepths.size();
}

bool Array::isPlain() const {
  return isImage() && buffer_.format[1] == '\0' &&
         buffer_.strides[buffer_.ndim - 1] == buffer_.itemsize &&
         buffer_.strides[1] == channels() * buffer_.itemsize;
}

bool Array::hasShapeAndTypeOf(const Array& other) const {
  const Py_buffer& theirs = other.buffer_;
  return isImage() && other.isImage() && depthOf(buffer_.format) == depthOf(theirs.format) &&
         std::equal(buffer_.shape, buffer_.shape + buffer_.ndim, theirs.shape,
                    theirs.shape + theirs.ndim);
}

ImageView Array::view() const {
  if (!isImage()) throw std::invalid_argument("an array does not lend its memory as an image");
  return {buffer_.buf,
          sideOf(buffer_.shape[1]),
          sideOf(buffer_.shape[0]),
          sideOf(channels()),
          static_cast<Depth>(depthOf(buffer_.format)),
          buffer_.strides[0]};
}

}  // namespace xbin::python
