// The numbers that kernels compute with.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace xbin {

/// An 8-bit level with 7 bits of fraction. It fills twice as many lanes as a float.
using Fixed = std::int16_t;
inline constexpr int kFixedBits = 7;
/// What a Fixed weight of one would be, if it fitted.
inline constexpr int kFixedOne = 1 << 15;

template <class T>
inline constexpr bool kIsFixed = std::is_same_v<T, Fixed>;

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
