// The vector kernels of the two layers for convolutions.
#pragma once

#include <cstddef>
#include <span>

namespace xbin::networks {

/// The floats from one row of `input` to the next. Every instruction set's tile divides it.
inline constexpr int kPanelWidth = 192;

/// output[m][x] = biases[m] + the sum over k of weights[m][k] * input[k][x], for each x below
/// `width`, which is at most kPanelWidth. The rows of `output` lie `stride` floats apart, and may
/// be written up to kPanelWidth.
void multiplyPanel(std::span<const float> weights, std::span<const float> biases,
                   const float* input, std::size_t width, float* output, std::size_t stride);

/// output[x] = bias + the sum over k of weights[k] * input[offsets[k] + x], for each x below
/// `count`. It may read and write up to kPanelWidth floats further.
void sumTaps(const float* weights, std::span<const int> offsets, float bias, const float* input,
             std::size_t count, float* output);

}  // namespace xbin::networks
