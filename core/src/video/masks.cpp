#include "video/masks.hpp"

#include <cstring>

#include "kernels/shape_kernels.hpp"

namespace xbin::video {
namespace {

Weights halved(Weights weights, Plane spare) {
  const Plane fine = weights.plane;
  const Area& area = spare.area = weights.coarse(fine.area);
  const int down = weights.factors[1];
  const int last = fine.area.columns.end - 1;
  Area varying = area;
  if (std::optional<Backdrop>& backdrop = weights.backdrop) {
    if (!backdrop->except.empty()) backdrop->except = weights.coarse(backdrop->except);
    varying = backdrop->except;
  }
  const Range columns = varying.columns;
  for (int y = area.rows.begin; y < area.rows.end; ++y) {
    const auto fill = [&](int begin, int end) {
      if (begin < end)
        std::memset(spare.at(begin, y), static_cast<int>(weights.backdrop->value), end - begin);
    };
    if (!varying.rows.contains(y)) {
      fill(area.columns.begin, area.columns.end);
      continue;
    }
    // From left to right, since the kernel may write past its end.
    fill(area.columns.begin, columns.begin);
    // The last pixel of an odd width or height has no partner, and counts twice.
    const std::array rows = {y * down, std::min((y + 1) * down, fine.area.rows.end) - 1};
    halveBytes(fine.at(2 * columns.begin, rows[0]), fine.at(2 * columns.begin, rows[1]),
               spare.at(columns.begin, y), columns.size());
    fill(columns.end, area.columns.end);
    if (last % 2 == 0)
      *spare.at(last / 2, y) = (*fine.at(last, rows[0]) + *fine.at(last, rows[1]) + 1) / 2;
  }
  weights.plane = spare;
  weights.factors = {1, 1};
  return weights;
}

}  // namespace

PlaneWeights::PlaneWeights(const Picture& picture, const std::optional<Weights>& weights,
                           const Plane& spare) {
  for (int i = 0; weights && i < picture.planeCount(); ++i) {
    Weights own = *weights;
    own.factors = picture.factors(i);
    const bool asBytes = own.factors[0] > 1 && picture.frame().bits == 8;
    // Both planes of chroma have the same size, and follow each other.
    planes_[i] = !asBytes                                ? own
                 : picture.factors(i - 1) == own.factors ? planes_[i - 1]
                                                         : halved(own, spare);
  }
}

}  // namespace xbin::video
