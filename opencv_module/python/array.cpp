// Translates the shape, strides and format of a Py_buffer into an ImageView.
#include "array.hpp"

#include <algorithm>
#include <climits>
#include <functional>
#include <numeric>
#include <stdexcept>
#include <string>
#include <string_view>

namespace xbin::python {
namespace {

/// A buffer's format ends in one of these letters, which are in the order of Depth. A character
/// before it tells the byte order.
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
  return buffer_.ndim >= 2 && depthOf(buffer_.format) < kDepths.size();
}

bool Array::isPlain() const {
  return isImage() && rowAxis() == 0 && buffer_.format[1] == '\0' &&
         buffer_.strides[buffer_.ndim - 1] == buffer_.itemsize &&
         buffer_.strides[1] == channels() * buffer_.itemsize;
}

bool Array::hasShapeAndTypeOf(const Array& other) const {
  const Py_buffer& theirs = other.buffer_;
  return isImage() && other.isImage() && depthOf(buffer_.format) == depthOf(theirs.format) &&
         std::equal(buffer_.shape, buffer_.shape + buffer_.ndim, theirs.shape,
                    theirs.shape + theirs.ndim);
}

std::size_t Array::imageCount() const {
  return std::accumulate(buffer_.shape, buffer_.shape + rowAxis(), std::size_t{1},
                         std::multiplies());
}

ImageView Array::view(std::size_t index) const {
  if (!isImage()) throw std::invalid_argument("an array does not lend its memory as an image");
  const int rows = rowAxis();
  char* data = static_cast<char*>(buffer_.buf);
  for (int axis = rows; axis-- > 0; index /= buffer_.shape[axis])
    data += static_cast<Py_ssize_t>(index % buffer_.shape[axis]) * buffer_.strides[axis];
  return {data,
          sideOf(buffer_.shape[rows + 1]),
          sideOf(buffer_.shape[rows]),
          sideOf(channels()),
          static_cast<Depth>(depthOf(buffer_.format)),
          buffer_.strides[rows]};
}

}  // namespace xbin::python
