// The number types that kernels compute in (Fixed, float and double), and the padding of rows.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace xbin {

/// A Fixed number is an 8-bit level times 128, so it has 7 bits of fraction. A vector holds twice
/// as many of them as of floats. In comments on rounding, "a bit" is the lowest one, 1/128 of a
/// level.
using Fixed = std::int16_t;
inline constexpr int kFixedBits = 7;
/// A Fixed factor, such as a tap, is a value times kFixedOne. It can be -1, but +1 does not fit.
inline constexpr int kFixedOne = 1 << 15;

template <class T>
inline constexpr bool kIsFixed = std::is_same_v<T, Fixed>;

/// This is the value of one level of an image in the type T.
template <class T>
inline constexpr int kLevel = kIsFixed<T> ? 1 << kFixedBits : 1;

/// This is the weight of a pixel that counts in full. As a Fixed number it equals white, so that a
/// row of weights can be blurred like a row of pixels.
template <class T>
inline constexpr T kFullWeight = kIsFixed<T> ? 255 << kFixedBits : 1;

/// Converts a value to a factor for kernels in T. For Fixed, the value must lie between -1 and 1.
template <class T>
T asFactor(double value) {
  return static_cast<T>(kIsFixed<T> ? std::min(std::round(value * kFixedOne), kFixedOne - 1.0)
                                    : value);
}

/// Kernels that compute in T can read and write an image of these samples without a copy.
template <class T>
using Stored = std::conditional_t<kIsFixed<T>, std::uint8_t, T>;

/// Scratch rows are aligned and padded to the widest vector, so kernels need no scalar tail.
inline constexpr std::size_t kVectorBytes = 64;
template <class T>
inline constexpr int kVectorLanes = kVectorBytes / sizeof(T);

/// Rounds a number of samples up to a multiple of the widest vector.
template <class T>
constexpr std::size_t padded(std::size_t length) {
  return (length + kVectorLanes<T> - 1) / kVectorLanes<T> * kVectorLanes<T>;
}

}  // namespace xbin
