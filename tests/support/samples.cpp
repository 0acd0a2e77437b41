// This file compares images of doubles, and generates the tests' random numbers and patterns.
#include "support/samples.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace xbin::test {

Samples::Samples(int columns, int rows, int depth, double value)
    : width(columns),
      height(rows),
      channels(depth),
      values(static_cast<std::size_t>(columns) * rows * depth, value) {}

Samples Samples::from(int width, int height, int channels,
                      const std::function<double(int x, int y, int c)>& valueAt) {
  Samples result(width, height, channels);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      for (int c = 0; c < channels; ++c) result.at(x, y, c) = valueAt(x, y, c);
    }
  }
  return result;
}

Samples Samples::channel(int c) const {
  return from(width, height, 1, [&](int x, int y, int) { return at(x, y, c); });
}

Samples Samples::crop(int x, int y, int columns, int rows) const {
  return from(columns, rows, channels, [&](int u, int v, int c) { return at(x + u, y + v, c); });
}

Samples Samples::clamped(double lowest, double highest) const {
  Samples result = *this;
  for (double& value : result.values) value = std::clamp(value, lowest, highest);
  return result;
}

double Samples::lowest() const { return *std::min_element(values.begin(), values.end()); }
double Samples::highest() const { return *std::max_element(values.begin(), values.end()); }

double largestDifference(const Samples& a, const Samples& b) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  if (a.width != b.width || a.height != b.height || a.channels != b.channels) return kInfinity;
  double largest = 0;
  for (std::size_t i = 0; i < a.values.size(); ++i) {
    const double difference = std::abs(a.values[i] - b.values[i]);
    if (std::isnan(difference)) return kInfinity;
    largest = std::max(largest, difference);
  }
  return largest;
}

// The standard distributions differ between libraries; the engine does not.
double Random::real(double lowest, double highest) {
  return lowest + (highest - lowest) * std::ldexp(static_cast<double>(engine_()), -32);
}

int Random::between(int lowest, int highest) {
  return lowest + static_cast<int>(engine_() % (highest - lowest + 1));
}

double Random::scale(double lowest, double highest) {
  return lowest * std::pow(highest / lowest, real(0, 1));
}

Samples Random::noise(int width, int height, int channels, double lowest, double highest) {
  return Samples::from(width, height, channels,
                       [&](int, int, int) { return real(lowest, highest); });
}

Samples Random::harshPattern(int width, int height, int channels, double lowest, double highest) {
  Samples result(width, height, channels);
  for (int c = 0; c < channels; ++c) {
    const int kind = between(0, 5);
    const int cell = static_cast<int>(scale(1, std::max(width, height) / 2.0 + 2));
    const int left = between(0, width);
    const int top = between(0, height);
    const auto brightness = [&](int x, int y) -> double {
      const int across = (x + left) / cell;
      const int down = (y + top) / cell;
      if (kind == 0) return real(0, 1);
      if (kind == 1) return x >= left && y >= top / 2 ? 1 : 0;
      if (kind == 2) return (across + down) % 2;
      if (kind == 3) return left % 2 == 0 ? across % 2 : down % 2;
      if (kind == 4) return oneIn(20) ? 1 : 0;
      return y % 14 < 9 && (x * 7 + y / 14) % 11 < 4 ? 0 : 1;
    };
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) {
        result.at(x, y, c) = lowest + (highest - lowest) * brightness(x, y);
      }
    }
  }
  return result;
}

}  // namespace xbin::test
