// The kernel with which sampler.cpp scales a plane vertically.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace xbin::vision {

/// Computes a weighted sum of rows:
///
///     sums[x] = the sum over k of weights[k] * row_k[x]
///
/// Row k begins at the byte first + k * stride. Its samples have 16 bits if `is16Bit`, and else 8.
/// Only the first sums.size() samples of a row are read.
void sumRows(const std::uint8_t* first, std::ptrdiff_t stride, bool is16Bit,
             std::span<const float> weights, std::span<float> sums);

}  // namespace xbin::vision
