// A step's taps, rounded for each number type.
#pragma once

#include <span>
#include <tuple>
#include <vector>

#include "kernels/taps.hpp"

namespace xbin {

/// The same taps as Fixed, float and double, each rounded so that they still sum to one.
class TapTable {
 public:
  /// Adds a group of taps that sum to one. Where they are for pairs, Fixed kernels multiply
  /// them by a pair's mean and the others by its sum.
  void append(std::span<const double> taps, bool forPairs);

  template <class T>
  const Tap<T>* as() const {
    return std::get<std::vector<Tap<T>>>(rounded_).data();
  }

 private:
  template <class T>
  void push(T tap);
  template <class Real>
  void appendReal(std::span<const double> taps, Real scale);

  std::tuple<std::vector<Tap<Fixed>>, std::vector<Tap<float>>, std::vector<Tap<double>>> rounded_;
};

}  // namespace xbin
