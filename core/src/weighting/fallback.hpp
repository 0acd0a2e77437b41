// The result of a weighted blur where the blurred weight is too small to divide by.
#pragma once

#include <limits>

#include "streams/row_reader.hpp"

namespace xbin {

template <class T>
struct Fallback {
  /// The fallback applies where the blurred weight is no greater than this.
  T weightThreshold = std::numeric_limits<T>::min();
  /// At most one of these is set. `original` reads a stream in any order, and `constant` is one row
  /// that serves for every y.
  RowReader<T>* original = nullptr;
  const T* constant = nullptr;

  InputRow<T> row(int y) const {
    return original == nullptr ? InputRow<T>{nullptr, constant} : original->row(y);
  }
  /// Returns row y as a scratch row, or null if neither is set.
  const T* scratchRow(int y) const {
    return original == nullptr ? constant : original->scratchRow(y);
  }
};

}  // namespace xbin
