// The vector kernels of the one-dimensional steps, for the best instruction set at hand.
//
// Lanes run across the direction of the filter: a kernel combines whole rows, which it is given as
// a table of pointers. The horizontal pass transposes a block of rows, after which each pixel is a
// short row, so the same kernels serve both axes, every channel count and every border.
#pragma once

#include <cstddef>
#include <cstdint>

#include "common/plane.hpp"
#include "kernels/lanes/taps.hpp"

namespace xbin {

/// Up to here, convolveHorizontally is at its fastest.
inline constexpr int kShortRadius = 12;

/// The type that a kernel computes in. The other may be an image's unsigned samples.
template <class In, class Out>
using WorkType = std::conditional_t<std::is_unsigned_v<In>, Out, In>;

template <class In, class Out>
struct RowBatch {
  const In* const* in;  ///< Begins at the first input of the first output.
  Out* const* out;
  int count;           ///< Of outputs.
  std::size_t length;  ///< Samples in a row: at least kVectorLanes, and padded unless an image's.
};

/// What a box carries from one batch to the next.
template <class T>
struct BoxFilterState {
  /// For Fixed, one row of 32-bit sums. For real numbers, a prefix sum and `width` suffix sums.
  T* rows;
  std::size_t pitch;  ///< Samples from one of these rows to the next.
  int phase;          ///< The index of the first output, modulo the width.
  bool fresh;         ///< This batch does not follow the last.
};

/// One direction of the recursive filter. Its tables are walked in that direction.
template <class T>
struct Recursion {
  static constexpr int kStateRows = 4;

  RowBatch<T, T> rows;  ///< Without `out`, the filter only settles.
  int direction;        ///< 1 or -1.
  const T* const* add;  ///< If given, the other direction's half of each output.
  T* state;             ///< kStateRows rows of rows.length.
  bool fresh;
  bool settles;  ///< These are the last rows before the line.
};

/// An image's samples go in only to a first step, and come out only of a last; the rest is null.
template <class In, class Out>
struct StepKernels {
  using T = WorkType<In, Out>;

  void (*convolve)(const Taps<T>& taps, const RowBatch<In, Out>& rows);
  void (*decimate)(const Taps<T>& taps, const RowBatch<In, Out>& rows);
  /// For bytes to Fixed only: the same from every other byte, of rows longer than a vector.
  void (*decimatePacked)(const Taps<T>& taps, const RowBatch<In, Out>& rows);
  void (*interpolate)(const Taps<T>& taps, int phase, const RowBatch<In, Out>& rows);
  /// For Fixed to bytes only: the same into every other byte, of rows longer than a vector.
  void (*interpolatePacked)(const Taps<T>& taps, int phase, const RowBatch<In, Out>& rows);
  /// For <float, float> only: the same into an image of unsigned words.
  void (*interpolateWords)(const Taps<T>& taps, int phase, const RowBatch<In, std::uint16_t>& rows,
                           const SampleFormat& format);
  /// `first` is the first output's group of taps.
  void (*fold)(const Taps<T>& taps, int first, const RowBatch<In, Out>& rows);
  void (*boxFilter)(const BoxFilterTaps& boxFilter, const BoxFilterState<T>& state,
                    const RowBatch<In, Out>& rows);
  /// Null for Fixed.
  void (*recurse)(const Poles& poles, const Recursion<T>& recursion);

  /// Convolves along one row, whose pixels are `step` samples apart: for short kernels this is
  /// cheaper than transposing.
  void (*convolveHorizontally)(const Taps<T>& taps, const In* in, std::size_t pixelStride, Out* out,
                               std::size_t length);

  /// columns[x * kVectorLanes + y] = rows[y][x], and back. The table has kVectorLanes rows, of
  /// which the first `count` matter. Only rows shorter than a vector are written past their length.
  void (*toColumns)(const T* const* rows, int count, T* columns, std::size_t length);
  void (*toRows)(const T* columns, T* const* rows, int count, std::size_t length);
};

/// For <T, T> of Fixed, float and double, for bytes to and from Fixed, and for bytes and
/// unsigned words to float. Fused kernels give other last bits on other instruction sets.
template <class In, class Out>
const StepKernels<In, Out>& stepKernels(bool fused = false);

}  // namespace xbin
