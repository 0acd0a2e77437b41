// The Gaussian blur of a short line with a normalized border, as a matrix that holds the tap of
// every input for every output.
#pragma once

#include <cmath>
#include <numeric>
#include <vector>

#include "plan/profile.hpp"
#include "plan/tap_table.hpp"

namespace xbin {

class Matrix {
 public:
  /// The matrix has a row for each input sample if `byInput`, and otherwise for each output sample.
  /// The channels are interleaved, and the taps between different channels are zero.
  Matrix(double sigma, int pixels, int channels, bool byInput) {
    const std::size_t size = static_cast<std::size_t>(pixels) * channels;
    values_.resize(size * padded<Fixed>(size));
    for (std::size_t i = 0; i < size; ++i) rows_.push_back(&values_[i * padded<Fixed>(size)]);

    const Profile profile = gaussianProfile(sigma, pixels - 1);
    std::vector<double> taps(pixels);
    for (int output = 0; output < pixels; ++output) {
      for (int input = 0; input < pixels; ++input)
        taps[input] = profile[std::abs(input - output)] / (input == output ? 1 : 2);
      const double inside = std::accumulate(taps.begin(), taps.end(), 0.0);
      for (double& tap : taps) tap /= inside;
      const std::vector<Fixed> fixedTaps = asFixedTaps(taps);
      for (int input = 0; input < pixels; ++input) {
        const auto [row, column] = byInput ? std::pair(input, output) : std::pair(output, input);
        for (int c = 0; c < channels; ++c)
          rows_[row * channels + c][column * channels + c] = fixedTaps[input];
      }
    }
  }
  Matrix(const Matrix&) = delete;
  Matrix& operator=(const Matrix&) = delete;

  /// Returns the rows, each of which is padded with zeros to whole vectors.
  const Fixed* const* rows() const { return rows_.data(); }

 private:
  std::vector<Fixed> values_;
  std::vector<Fixed*> rows_;
};

}  // namespace xbin
