// Each mean puts a zero into the response at the highest frequency, where a Gaussian has next to
// none. A kernel with n such zeros is at right angles to (-1)^x x^j, for every j under n.
#include "plan/averages.hpp"

#include <cmath>
#include <numeric>

namespace xbin {
namespace {

using Line = std::vector<double>;

double dot(const Line& a, const Line& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Leaves what is at right angles to all the others, as they are to each other.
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
  // Odd powers are at right angles to any symmetric kernel.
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
  for (int undone = 0; undone < count; ++undone) {
    line.pop_back();
    double before = 0;
    for (double& tap : line) before = tap = 2 * tap - before;
  }
  result.rest = profileOf(line);
  return result;
}

}  // namespace xbin
