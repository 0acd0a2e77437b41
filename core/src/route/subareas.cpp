// Finds the subareas of a job from the bounds of its weights.
#include "route/subareas.hpp"

#include "streams/memory.hpp"
#include "weighting/weight_bounds.hpp"

namespace xbin {
namespace {

bool isFlat(Arena& arena, const Plane& plane) {
  int channel = 0;
  while (channel < plane.channels && uniformValue(arena, plane, channel)) ++channel;
  return channel == plane.channels;
}

/// Returns whether the source is a flat floating-point image whose blur would be the same image.
bool staysFlat(Arena& arena, const Source& source) {
  return !isInteger(source.plane.format.depth) && !source.hasConstantBorder() &&
         !source.hasAlpha() && isFlat(arena, source.plane);
}

/// Returns an area that holds all outputs of the blur that read any pixel of `area`.
Area readersOf(const Area& area, const Blur& blur) {
  if (area.empty()) return {};
  if (blur.isRecursive() || blur.isRotated()) return blur.area;
  return {blur.horizontal.withinRadius(area.columns.grown(blur.x->radius)),
          blur.vertical.withinRadius(area.rows.grown(blur.radius()))};
}

/// Returns the part of the selected area in which the plain blur would read a pixel with less than
/// a full weight.
Area weightedPart(const Area& selected, const Area& notFull, const Blur& plain) {
  const Area part = readersOf(notFull, plain).clipped(selected);
  if (part.empty()) return {};
  // A narrow plain margin is not worth a chain of its own, so it joins the weighted subarea.
  const auto widened = [](Range inner, Range outer, int narrowest) {
    return Range{inner.begin - outer.begin < narrowest ? outer.begin : inner.begin,
                 outer.end - inner.end < narrowest ? outer.end : inner.end};
  };
  return {widened(part.columns, selected.columns, kVectorLanes<Fixed> + plain.x->radius),
          widened(part.rows, selected.rows, plain.radius())};
}

/// Adds what lies in the outer area and not in the inner one.
void addSurround(std::vector<Subarea>& subareas, Subarea::Kind kind, const Area& outer,
                 const Area& inner) {
  const auto add = [&](const Area& area) {
    if (!area.empty()) subareas.push_back({kind, area});
  };
  if (inner.empty()) return add(outer);
  add({outer.columns, {outer.rows.begin, inner.rows.begin}});
  add({{outer.columns.begin, inner.columns.begin}, inner.rows});
  add({{inner.columns.end, outer.columns.end}, inner.rows});
  add({outer.columns, {inner.rows.end, outer.rows.end}});
}

}  // namespace

std::vector<Subarea> subareasAround(const Area& weighted, const Area& selected, const Area& whole) {
  std::vector<Subarea> subareas;
  addSurround(subareas, Subarea::Kind::Untouched, whole, selected);
  addSurround(subareas, Subarea::Kind::Plain, selected, weighted);
  return subareas;
}

std::vector<Subarea> subareasOf(AxisCache& cache, Arena& arena, const Source& source) {
  const Area& whole = source.plane.area;
  // Leave a flat floating-point image alone, since blurring it would change its last digits.
  if (staysFlat(arena, source)) return {{Subarea::Kind::Untouched, whole}};
  if (!source.mask && !source.hasAlpha()) return {{Subarea::Kind::Plain, whole}};

  WeightBounds found;
  if (source.mask) {
    found = weightBoundsOf(arena, *source.mask, whole);
  } else {
    found = source.alpha ? weightBoundsOf(arena, *source.alpha, whole)
                         : weightBoundsOf(arena, source.plane, source.alphaChannel);
    // Unlike a mask, alpha is blurred too, so it spreads by the blur's radius. A constant border is
    // transparent.
    found.selected = readersOf(found.selected, wholeBlurOf(cache, source));
    if (source.hasConstantBorder()) found.notFull = whole;
  }
  const Area selected = found.selected.clipped(whole);
  Area weighted = found.notFull.empty() ? Area{} : selected;
  if (!weighted.empty() && found.notFull.clipped(selected) != selected) {
    weighted = weightedPart(selected, found.notFull, wholeBlurOf(cache, withoutWeights(source)));
  }

  std::vector<Subarea> subareas = subareasAround(weighted, selected, whole);
  for (Subarea& subarea : subareas) {
    if (subarea.kind == Subarea::Kind::Untouched && source.clearsTransparent && !source.mask)
      subarea.kind = Subarea::Kind::Cleared;
  }
  if (weighted.empty()) return subareas;
  // In Fixed, a uniform weight has the same rounding error everywhere, which would bias the result.
  const bool isUniform = source.mask && source.plane.format.depth == Depth::U8 &&
                         hasUniformGreys(arena, *source.mask, weighted);
  subareas.push_back(
      {Subarea::Kind::Weighted, weighted, isUniform ? Precision::Float : Precision::Fixed});
  return subareas;
}

bool mustCopyUntouched(const Source& source, const Plane& destination, bool overDestination) {
  return !coincides(source.plane, destination) && !(source.mask && overDestination);
}

bool overwritesUntouched(std::span<const Subarea> subareas, const Source& source,
                         const Plane& destination) {
  // Untouched subareas come first.
  return subareas[0].kind == Subarea::Kind::Untouched && overlaps(source.plane, {&destination, 1});
}

Source withoutWeights(Source source) {
  if (!source.mask) {
    source.alpha.reset();
    source.alphaChannel = -1;
  }
  source.mask.reset();
  return source;
}

Source withoutUniformAlpha(Arena& arena, Source source) {
  if (source.hasConstantBorder()) return source;
  const auto hasNoEffect = [&](const Plane& plane, int channel) {
    const std::optional<double> alpha = uniformValue(arena, plane, channel);
    return alpha && (*alpha > 0 || source.clearsTransparent);
  };
  if (source.alpha && hasNoEffect(source.alpha->plane, 0)) source.alpha.reset();
  if (source.alphaChannel >= 0 && hasNoEffect(source.plane, source.alphaChannel))
    source.alphaChannel = -1;
  return source;
}

}  // namespace xbin
