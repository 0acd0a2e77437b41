// What a weighted blur gives where it has too little weight to divide by.
#pragma once

#include <limits>

#include "streams/row_reader.hpp"

namespace xbin {

template <class T>
struct Fallback {
  T faintest = std::numeric_limits<T>::min();  ///< It applies up to this blurred weight.
  /// At most one of these is given: a stream that can be read in any order, or one row for all.
  RowReader<T>* original = nullptr;
  const T* constant = nullptr;

  InputRow<T> row(int y) const {
    return original == nullptr ? InputRow<T>{nullptr, constant} : original->row(y);
  }
  /// Null if neither is given.
  const T* numbers(int y) const { return original == nullptr ? constant : original->numbers(y); }
};

}  // namespace xbin
