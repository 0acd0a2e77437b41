// The vector kernels of the one-dimensional steps, for the best instruction set at hand.
//
// Lanes lie at right angles to the direction of the filter: a kernel combines whole rows, which it
// is given as a table of pointers. In the formulas, in[y] and out[y] are such rows. The horizontal
// pass transposes a block of rows, after which each pixel is a short row, so the same kernels serve
// both axes, every channel count and every border.
#pragma once

#include <cstddef>
#include <cstdint>

#include "common/plane.hpp"
#include "kernels/lanes/taps.hpp"

namespace xbin {

/// convolveHorizontally() has unrolled forms up to this radius.
inline constexpr int kShortRadius = 12;
/// Its fused forms, and those of convolve(), are unrolled up to this one. Their finer budget needs
/// a larger sigma, and so a longer kernel, before it can decimate.
inline constexpr int kShortFusedRadius = 16;

/// This is the type that a kernel computes in. The other of In and Out may be an image's unsigned
/// samples.
template <class In, class Out>
using WorkType = std::conditional_t<std::is_unsigned_v<In>, Out, In>;

/// The rows for one call of a kernel.
template <class In, class Out>
struct RowBatch {
  const In* const* in;  ///< in[0] is the first input of the first output.
  Out* const* out;
  int count;  ///< This is the number of output rows.
  /// A row has this many samples, at least kVectorLanes. The length is padded to whole vectors
  /// unless the rows are an image's.
  std::size_t length;
  /// If the inputs or the outputs are an image's rows, those that are worth prefetching lie this
  /// many bytes further on. It is zero where that would not pay.
  std::ptrdiff_t ahead = 0;
};

/// The sums that a box filter carries from one batch to the next.
template <class T>
struct BoxFilterState {
  /// For Fixed, this is one row of 32-bit sums. For real numbers, it is one row of prefix sums and
  /// then `width` rows of suffix sums.
  T* rows;
  std::size_t pitch;  ///< These rows lie this many samples apart.
  int phase;          ///< This is the index of the first output, modulo the width.
  /// This batch does not continue the previous one, so the sums start anew.
  bool fresh;
};

/// One batch for one direction of the recursive filter. The tables of rows are indexed 0, 1, 2...
/// or 0, -1, -2..., according to that direction.
template <class T>
struct Recursion {
  static constexpr int kStateRows = 4;

  RowBatch<T, T> rows;  ///< If `out` is null, only the state is updated.
  int direction;        ///< This is 1 or -1.
  /// If this is not null, it holds the other direction's results, to which this one's are added.
  const T* const* add;
  T* state;  ///< The state has kStateRows rows of rows.length samples.
  /// The state starts at rest, as if all earlier inputs had equalled the first.
  bool fresh;
  /// These are the last rows of the border, so the `settled` factors of Poles apply after them.
  bool settles;
};

/// The kernels from rows of In to rows of Out. Only the kinds of step that can begin a blur read an
/// image's samples, and only those that can end it write them. The other pointers are null.
template <class In, class Out>
struct StepKernels {
  using T = WorkType<In, Out>;

  /// Computes out[y] = the sum of tap(i) * in[y + i] for i < taps.size, with symmetric taps.
  void (*convolve)(const Taps<T>& taps, const RowBatch<In, Out>& rows);
  /// Computes out[y] = the sum of tap(i) * in[y * taps.factor + i], with symmetric taps.
  void (*decimate)(const Taps<T>& taps, const RowBatch<In, Out>& rows);
  /// Decimates from every other byte of rows that are longer than a vector. It exists only for
  /// bytes to Fixed.
  void (*decimatePacked)(const Taps<T>& taps, const RowBatch<In, Out>& rows);
  /// Interpolates with 3, 4 or 5 taps. With n = phase + y:
  ///
  ///     out[y] = the sum of tap(n % factor, i) * in[n / factor + i] for i < taps.size
  void (*interpolate)(const Taps<T>& taps, int phase, const RowBatch<In, Out>& rows);
  /// Interpolates into every other byte of rows that are longer than a vector. It exists only for
  /// Fixed to bytes.
  void (*interpolatePacked)(const Taps<T>& taps, int phase, const RowBatch<In, Out>& rows);
  /// Interpolates into an image of unsigned 16-bit samples. It exists only for <float, float>.
  void (*interpolateWords)(const Taps<T>& taps, int phase, const RowBatch<In, std::uint16_t>& rows,
                           const SampleFormat& format);
  /// Computes out[y] = the sum of tap(first + y, i) * in[i]. Every output reads the same inputs,
  /// with taps of its own.
  void (*fold)(const Taps<T>& taps, int first, const RowBatch<In, Out>& rows);
  /// Computes, at a cost that does not depend on the width w:
  ///
  ///     out[y] = first * in[y] + full * (in[y + 1] + ... + in[y + w]) + last * in[y + w + 1]
  void (*boxFilter)(const BoxFilterTaps& boxFilter, const BoxFilterState<T>& state,
                    const RowBatch<In, Out>& rows);
  /// Runs one direction of the recursive filter. It is null for Fixed.
  void (*recurse)(const Poles& poles, const Recursion<T>& recursion);

  /// Computes out[x] = the sum of tap(i) * in[x + i * pixelStride] within one row. For short
  /// kernels this is cheaper than transposing. `ahead` is as in RowBatch.
  void (*convolveHorizontally)(const Taps<T>& taps, const In* in, std::size_t pixelStride, Out* out,
                               std::size_t length, std::ptrdiff_t ahead);

  /// toColumns computes columns[x * kVectorLanes + y] = rows[y][x], and toRows the reverse. The
  /// table has kVectorLanes rows, of which the first `count` matter. Only rows shorter than a
  /// vector are written past their length.
  void (*toColumns)(const T* const* rows, int count, T* columns, std::size_t length);
  void (*toRows)(const T* columns, T* const* rows, int count, std::size_t length);
};

/// Returns the kernels for <T, T> with Fixed, float or double, for bytes to and from Fixed, or for
/// unsigned 8-bit or 16-bit samples to float. The last bits of fused kernels depend on the
/// instruction set.
template <class In, class Out>
const StepKernels<In, Out>& stepKernels(bool fused = false);

}  // namespace xbin
