// The numbers that kernels compute with, and the weights that they take.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace xbin {

/// An 8-bit level with 7 bits of fraction. It fills twice as many lanes as a float.
using Fixed = std::int16_t;
inline constexpr int kFixedBits = 7;
/// What a Fixed weight of one would be, if it fitted.
inline constexpr int kFixedUnitWeight = 1 << 15;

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

/// A weight repeated over 128 bits, which every instruction set broadcasts with a plain load.
template <class T>
struct alignas(16) Tap {
  std::array<T, 16 / sizeof(T)> copies;
};

/// A convolution kernel. Symmetric ones hold a weight for each pair of samples, outermost first
/// (the middle sample pairs with itself); interpolators hold `size` weights for each phase.
template <class T>
struct Taps {
  const Tap<T>* weights = nullptr;
  int size = 0;    ///< Input samples to one output.
  int factor = 1;  ///< Of the decimation or interpolation.
};

/// A box of real width: `width` samples that count fully, between two that count in part.
struct BoxWeights {
  int width = 1;
  double first = 0;  ///< The weight of the sample before the full ones.
  double full = 1;
  double last = 0;  ///< The weight of the sample after them.
};

/// One direction of a recursive filter, as a real pole and a complex pair side by side.
struct Poles {
  double real = 0;
  double pairRe = 0;
  double pairIm = 0;
  double realGain = 0;
  double pairGainRe = 0;
  double pairGainIm = 0;
  double nudge = 0;  ///< Keeps the state from decaying into slow denormal numbers.
};

}  // namespace xbin
