// This header declares an image of doubles, and the patterns that tests fill one with.
#pragma once

#include <cstddef>
#include <functional>
#include <random>
#include <vector>

namespace xbin::test {

struct Samples {
  int width = 0;
  int height = 0;
  int channels = 1;
  std::vector<double> values;

  Samples() = default;
  Samples(int columns, int rows, int depth = 1, double value = 0);
  static Samples from(int width, int height, int channels,
                      const std::function<double(int x, int y, int c)>& valueAt);

  double& at(int x, int y, int c = 0) { return values[indexOf(x, y, c)]; }
  double at(int x, int y, int c = 0) const { return values[indexOf(x, y, c)]; }
  Samples channel(int c) const;
  Samples crop(int x, int y, int columns, int rows) const;
  Samples clamped(double lowest, double highest) const;
  double lowest() const;
  double highest() const;

 private:
  std::size_t indexOf(int x, int y, int c) const {
    return (static_cast<std::size_t>(y) * width + x) * channels + c;
  }
};

/// The result is infinite if the shapes differ or a sample is NaN.
double largestDifference(const Samples& a, const Samples& b);

/// These random numbers are seeded, so that a failure can be repeated.
class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  int between(int lowest, int highest);
  double real(double lowest, double highest);
  /// Returns a number that is evenly spread over the orders of magnitude.
  double scale(double lowest, double highest);
  bool oneIn(int count) { return between(1, count) == 1; }

  template <class T>
  T pick(std::initializer_list<T> choices) {
    return choices.begin()[between(0, static_cast<int>(choices.size()) - 1)];
  }

  Samples noise(int width, int height, int channels, double lowest, double highest);
  /// Fills each channel with noise, a step edge, a checkerboard, stripes, dots, or strokes like
  /// text.
  Samples harshPattern(int width, int height, int channels, double lowest, double highest);

 private:
  std::mt19937 engine_;
};

}  // namespace xbin::test
