// The sampler's vector kernel.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace xbin::vision {

/// sums[x] is the sum over k of weights[k] * row k's sample x. Row 0 begins at `first`, and the
/// others follow `stride` bytes apart. It touches nothing beyond the size of `sums`.
void sumRows(const std::uint8_t* first, std::ptrdiff_t stride, bool hasWords,
             std::span<const float> weights, std::span<float> sums);

}  // namespace xbin::vision
