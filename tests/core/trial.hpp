// The core's tests use this header to make random calls, to run them, and to know the promised
// error bounds.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <ostream>

#include <xbinomial/filter.hpp>

#include "support/buffer.hpp"
#include "support/reference.hpp"

namespace xbin::test {

inline constexpr std::initializer_list<Depth> kDepths = {Depth::U8, Depth::U16, Depth::S16,
                                                         Depth::F32, Depth::F64};
inline constexpr std::initializer_list<Border> kBorders = {Border::Constant, Border::Replicate,
                                                           Border::Reflect,  Border::Reflect101,
                                                           Border::Wrap,     Border::Normalize};
inline constexpr std::initializer_list<Method> kMethods = {
    Method::Auto, Method::Binomial, Method::Direct, Method::Downsample, Method::Recursive};

using Call = std::function<void(Filter& filter, const ConstImageView& src, const ImageView& dst)>;

/// A trial is an image and a way to call a filter on it.
struct Trial {
  Samples image;
  Depth depth = Depth::U8;
  Params params = {};
  Layout sourceLayout = {};
  Layout destinationLayout = {};
  bool inPlace = false;
  int threads = 1;

  /// Returns a harsh pattern of any size, depth and layout, with one of the accurate methods. On
  /// all but small images, some kernels are far wider than `largestSigma`, so that their taps
  /// beyond the border are folded back into the image.
  static Trial any(Random& random, int longestSide = 150, double largestSigma = 60);
  /// Returns such a trial with a kernel that is rotated off the axes.
  static Trial anyRotated(Random& random);

  /// Runs the call, and checks that the guard bytes and the source stay as they are.
  Samples run(const Call& call, int outputChannels = 0) const;
  Samples blur(const ConstImageView& mask = {}) const;
  Samples sharpen(const Sharpening& how = {}, const ConstImageView& mask = {}) const;
  Samples sharpen(const Sharpening& how, const ConstImageView& mask, double overshoot) const;
  Samples variableBlur(const ConstImageView& sigmas, double scale = 1) const;
  Samples edges(double gain = 1, EdgeMode mode = EdgeMode::Color) const;
  Samples gradient(bool down) const;

  /// These return the blur's promised error before its result is rounded, and the error of that
  /// rounding.
  double blurError() const;
  double rounding() const;
  double tolerance() const { return blurError() + rounding(); }
};

std::ostream& operator<<(std::ostream& out, const Trial& trial);

/// Returns the library's own kernel along x, as its response to one bright pixel, `radius` to each
/// side.
reference::Kernel kernelOf(Method method, double sigma, int degree, int radius);

/// Calls visit(name) with each instruction set that this machine runs switched on in turn.
void forEachTarget(const std::function<void(const char* name)>& visit);

/// Returns the count multiplied by XBINOMIAL_TRIALS.
int trialsFor(int count);

/// Calls visit trialsFor(count) times on each instruction set, with the same random numbers on
/// each.
void forEachTrial(int count, const std::function<void(Random& random)>& visit);

}  // namespace xbin::test
