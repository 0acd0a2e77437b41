// Gives the core access to Python's arrays. They come through the buffer protocol, so that one
// build serves every version of NumPy.
#pragma once

#include <Python.h>

#include <algorithm>

#include <xbinomial/image.hpp>

namespace xbin::python {

/// An image, or a batch of them along the axes before the last three.
///
/// An Array keeps Python's array from being resized or freed while it is used. It is made and
/// destroyed with the GIL held; its other functions do not need it.
class Array {
 public:
  /// If the object offers no suitable buffer, the Array holds no image.
  Array(PyObject* object, bool writable);
  Array(const Array&) = delete;
  Array& operator=(const Array&) = delete;
  ~Array();

  /// Returns whether this is one image of aligned samples in native byte order, packed in each row.
  bool isPlain() const;
  bool hasShapeAndTypeOf(const Array& other) const;

  Py_ssize_t channels() const { return buffer_.ndim > 2 ? buffer_.shape[buffer_.ndim - 1] : 1; }
  std::size_t imageCount() const;
  /// Returns one image of the batch, and assumes that its rows are packed. Throws
  /// std::invalid_argument if the Array holds no image.
  ImageView view(std::size_t index = 0) const;

 private:
  bool isImage() const;
  int rowAxis() const { return std::max(buffer_.ndim - 3, 0); }

  Py_buffer buffer_ = {};
};

}  // namespace xbin::python
