// A step's taps, rounded for each number type.
#pragma once

#include <span>
#include <tuple>
#include <vector>

#include "kernels/lanes/taps.hpp"

namespace xbin {

/// Converts taps that sum to one into Fixed factors. It rounds their running sum rather than each
/// tap, so that they still sum to one.
std::vector<Fixed> asFixedTaps(std::span<const double> taps);

/// The same taps as Fixed, float and double, each rounded so that they still sum to one.
class TapTable {
 public:
  /// Appends a group of taps that sum to one. With `forPairs`, each tap is for two samples
  /// together. Fixed kernels multiply it by the pair's mean. Float and double kernels multiply by
  /// the pair's sum, so their taps are halved.
  void append(std::span<const double> taps, bool forPairs);

  /// Removes the bias of rounding ties upwards. A tap that is a multiple of a large power of two
  /// often gives products that end in exactly a half. This moves such taps by one, up or down, so
  /// that as many of those products round down as up. The table must hold one group, for pairs of
  /// an image's bytes.
  void breakTies();

  /// Returns the Fixed sum that white input gives, for a table of one group. Kernels replace this
  /// sum with exact white, because under a mask the same error in every full weight would darken or
  /// brighten the picture.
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
