// The vector kernel of a convolution that is computed as a product of matrices.
#pragma once

#include <cstddef>
#include <span>

namespace xbin::networks {

/// The floats from one row of `input` to the next. Every instruction set's tile divides it.
inline constexpr std::size_t kBlockWidth = 192;

/// output[m][x] = biases[m] + the sum over k of weights[m][k] * input[k][x], for each x below
/// `width`, which is at most kBlockWidth. The rows of `output` lie `stride` floats apart, and may
/// be written up to kBlockWidth.
void multiplyBlock(std::span<const float> weights, std::span<const float> biases,
                   const float* input, std::size_t width, float* output, std::size_t stride);

}  // namespace xbin::networks
