// The numbers that kernels compute with.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace xbin {

/// An 8-bit level with 7 bits of fraction. It fills twice as many lanes as a float.
using Fixed = std::int16_t;
inline constexpr int kFixedBits = 7;
/// What a Fixed factor of one would be, if it fitted.
inline constexpr int kFixedOne = 1 << 15;

template <class T>
inline constexpr bool kIsFixed = std::is_same_v<T, Fixed>;

/// What one level of an image is as a T.
template <class T>
inline constexpr int kLevel = kIsFixed<T> ? 1 << kFixedBits : 1;

/// The weight of a pixel that counts in full. As Fixed it is white, so that it blurs like a pixel.
template <class T>
inline constexpr T kFullWeight = kIsFixed<T> ? 255 << kFixedBits : 1;

/// A number as kernels multiply by it. As Fixed it must be -1 to 1.
template <class T>
T asFactor(double value) {
  return static_cast<T>(kIsFixed<T> ? std::min(std::round(value * kFixedOne), kFixedOne - 1.0)
                                    : value);
}

/// The samples of an image that kernels in T read and write where they lie.
template <class T>
using Stored = std::conditional_t<kIsFixed<T>, std::uint8_t, T>;

/// Scratch rows are aligned and padded to the widest vector, so kernels need no scalar tail.
inline constexpr std::size_t kVectorBytes = 64;
template <class T>
inline constexpr int kVectorLanes = kVectorBytes / sizeof(T);

template <class T>
constexpr std::size_t padded(std::size_t length) {
  return (length + kVectorLanes<T> - 1) / kVectorLanes<T> * kVectorLanes<T>;
}

}  // namespace xbin
