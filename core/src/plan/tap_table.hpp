// A step's taps, rounded for each number type.
#pragma once

#include <span>
#include <tuple>
#include <vector>

#include "kernels/lanes/taps.hpp"

namespace xbin {

/// Of taps that sum to one. It rounds their running sum, so that they still do.
std::vector<Fixed> asFixedTaps(std::span<const double> taps);

/// The same taps as Fixed, float and double, each rounded so that they still sum to one.
class TapTable {
 public:
  /// Adds a group of taps that sum to one. Where they are for pairs, Fixed kernels multiply
  /// them by a pair's mean and the others by its sum.
  void append(std::span<const double> taps, bool forPairs);

  /// For one group that weighs pairs of an image's bytes. Taps with a large power of two in them
  /// give products that often end in exactly a half. This nudges them, so that as many round down
  /// as up.
  void breakTies();

  /// What one group's Fixed products of white sum to. Kernels put white in its place, since under a
  /// mask the same error in every full weight would darken or brighten the picture.
  Fixed ofWhite() const { return ofWhite_; }

  template <class T>
  const Tap<T>* as() const {
    return std::get<std::vector<Tap<T>>>(rounded_).data();
  }

 private:
  void sumWhite();
  template <class T>
  void push(T tap);
  template <class Real>
  void appendReal(std::span<const double> taps, Real scale);

  std::tuple<std::vector<Tap<Fixed>>, std::vector<Tap<float>>, std::vector<Tap<double>>> rounded_;
  Fixed ofWhite_ = 0;
};

}  // namespace xbin
