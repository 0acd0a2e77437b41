// The kernels of the dense and the depthwise convolution in layers.cpp.
#pragma once

#include <cstddef>
#include <span>

namespace xbin::networks {

/// A panel is a matrix with this many columns, whose rows lie end to end. On every instruction set,
/// the columns that a kernel takes in one iteration divide this number.
inline constexpr int kPanelWidth = 192;

/// Multiplies a matrix of weights by the panel `input`. For each x < width <= kPanelWidth,
///
///     output[m][x] = biases[m] + the sum over k of weights[m][k] * input[k][x]
///
/// The rows of `output` lie `stride` floats apart, and may be written up to kPanelWidth.
void multiplyPanel(std::span<const float> weights, std::span<const float> biases,
                   const float* input, std::size_t width, float* output, std::size_t stride);

/// Computes, for each x < count,
///
///     output[x] = bias + the sum over k of weights[k] * input[offsets[k] + x]
///
/// It may read and write up to kPanelWidth floats further.
void sumTaps(const float* weights, std::span<const int> offsets, float bias, const float* input,
             std::size_t count, float* output);

}  // namespace xbin::networks
