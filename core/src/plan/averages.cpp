// Finds the nearest kernel that can be factored into averages.
//
// Each average of two neighbours puts a zero into the frequency response at the Nyquist frequency,
// where a Gaussian's response is almost zero anyway. A kernel has n such zeros exactly if
//
//     the sum of kernel[x] * (-1)^x * x^j over x = 0    for every j < n
//
// So the nearest such kernel is an orthogonal projection.
#include "plan/averages.hpp"

#include <cmath>
#include <numeric>

namespace xbin {
namespace {

using Line = std::vector<double>;

double dot(const Line& a, const Line& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Returns the part of `line` that is orthogonal to all the `others`, which must be orthogonal to
/// each other (Gram-Schmidt).
Line orthogonalTo(const std::vector<Line>& others, Line line) {
  for (const Line& other : others) {
    const double projection = dot(line, other) / dot(other, other);
    for (std::size_t i = 0; i < line.size(); ++i) line[i] -= projection * other[i];
  }
  return line;
}

Profile profileOf(const Line& line) {
  Profile profile(line.begin() + line.size() / 2, line.end());
  for (std::size_t d = 1; d < profile.size(); ++d) profile[d] *= 2;
  return profile;
}

}  // namespace

Averaged withoutAverages(const Profile& profile, int count) {
  const int radius = static_cast<int>(profile.size()) - 1;
  const auto lineOf = [&](const auto& tapAt) {
    Line line;
    for (int x = -radius; x <= radius; ++x) line.push_back(tapAt(std::abs(x)));
    return line;
  };
  // Odd powers are skipped, because they are orthogonal to any symmetric kernel.
  std::vector<Line> waves;
  for (int power = 0; power < count; power += 2)
    waves.push_back(orthogonalTo(
        waves, lineOf([&](int d) { return (d % 2 == 0 ? 1 : -1) * std::pow(d, power); })));
  Line line = orthogonalTo(waves, lineOf([&](int d) { return profile[d] / (d == 0 ? 1 : 2); }));
  const Line constant = orthogonalTo(waves, Line(line.size(), 1));
  const double lacking =
      (1 - std::reduce(line.begin(), line.end())) / std::reduce(constant.begin(), constant.end());
  for (std::size_t i = 0; i < line.size(); ++i) line[i] += lacking * constant[i];

  Averaged result = {{}, profileOf(line)};
  // Each iteration undoes one average: rest[i] = 2 * line[i] - rest[i - 1].
  for (int undone = 0; undone < count; ++undone) {
    line.pop_back();
    double before = 0;
    for (double& tap : line) before = tap = 2 * tap - before;
  }
  result.rest = profileOf(line);
  return result;
}

}  // namespace xbin
