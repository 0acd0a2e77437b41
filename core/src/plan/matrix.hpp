// The Gaussian along a short line with a normalized border, as the share of every input in every
// output.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "common/numbers.hpp"
#include "plan/profile.hpp"

namespace xbin {

class Matrix {
 public:
  /// Its rows are the inputs if `byInput`, and else the outputs. Each channel keeps to itself.
  Matrix(double sigma, int pixels, int channels, bool byInput) {
    const std::size_t size = static_cast<std::size_t>(pixels) * channels;
    values_.resize(size * padded<Fixed>(size));
    for (std::size_t i = 0; i < size; ++i) rows_.push_back(&values_[i * padded<Fixed>(size)]);

    const Profile profile = gaussianProfile(sigma, pixels - 1);
    const auto tapAt = [&](int distance) {
      return profile[std::abs(distance)] / (distance == 0 ? 1 : 2);
    };
    for (int output = 0; output < pixels; ++output) {
      double inside = 0;
      for (int input = 0; input < pixels; ++input) inside += tapAt(input - output);
      // Rounding the running sum keeps the whole at one.
      double sum = 0;
      long roundedSum = 0;
      for (int input = 0; input < pixels; ++input) {
        sum += tapAt(input - output) / inside;
        const long share = std::lround(sum * kFixedOne) - roundedSum;
        roundedSum += share;
        const auto [row, column] = byInput ? std::pair(input, output) : std::pair(output, input);
        for (int c = 0; c < channels; ++c)
          rows_[row * channels + c][column * channels + c] =
              static_cast<Fixed>(std::min<long>(share, kFixedOne - 1));
      }
    }
  }
  Matrix(const Matrix&) = delete;
  Matrix& operator=(const Matrix&) = delete;

  /// Each is padded with zeros.
  const Fixed* const* rows() const { return rows_.data(); }

 private:
  std::vector<Fixed> values_;
  std::vector<Fixed*> rows_;
};

}  // namespace xbin
