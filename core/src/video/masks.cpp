// Subsamples a picture's weights for its chroma planes.
#include "video/masks.hpp"

#include <cstring>

namespace xbin::video {
namespace {

Weights halved(Arena& arena, const Weights& fine, Plane spare) {
  spare.area = fine.coarse(fine.plane.area);
  Weights coarse = {spare, fine.full, {1, 1}, fine.fullBeyond, fine.background};
  Area varying = spare.area;
  if (std::optional<BackgroundValue>& background = coarse.background) {
    if (!background->except.empty()) background->except = fine.coarse(background->except);
    varying = background->except;
    for (int y = spare.area.rows.begin; y < spare.area.rows.end; ++y)
      std::memset(spare.at(spare.area.columns.begin, y), static_cast<int>(background->value),
                  spare.area.columns.size());
  }
  if (varying.empty()) return coarse;
  WeightRows<Fixed> rows(arena, fine, {}, varying.columns, 0);
  Fixed* row = arena.row<Fixed>(rows.length());
  for (int y = varying.rows.begin; y < varying.rows.end; ++y) {
    rows.read({y, y + 1}, &row);
    byteKernels().narrow(row, spare.at(varying.columns.begin, y), 1, rows.length(), spare.stride);
  }
  return coarse;
}

}  // namespace

PlaneWeights::PlaneWeights(Arena& arena, const Picture& picture,
                           const std::optional<Weights>& weights, const Plane& spare) {
  for (int i = 0; weights && i < picture.planeCount(); ++i) {
    Weights own = *weights;
    own.factors = picture.factors(i);
    const bool asBytes = own.factors[0] > 1 && picture.frame().bits == 8;
    // The two chroma planes have the same size and follow each other, so they share one copy.
    planes_[i] = !asBytes                                ? own
                 : picture.factors(i - 1) == own.factors ? planes_[i - 1]
                                                         : halved(arena, own, spare);
  }
}

}  // namespace xbin::video
