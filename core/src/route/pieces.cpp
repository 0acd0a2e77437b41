#include "route/pieces.hpp"

#include "weighting/survey.hpp"

namespace xbin {
namespace {

bool isFlat(Arena& arena, const Plane& plane) {
  int channel = 0;
  while (channel < plane.channels && uniformValue(arena, plane, channel)) ++channel;
  return channel == plane.channels;
}

/// The outputs of a blur that read any pixel of an area.
Area readersOf(const Area& area, const Blur& blur) {
  if (area.empty()) return {};
  if (blur.isRecursive() || blur.isTurned()) return blur.area;
  return {blur.horizontal.reached(area.columns.grown(blur.x->reach)),
          blur.vertical.reached(area.rows.grown(blur.reach()))};
}

/// The part of the selected area in which the plain blur would read a pixel that lacks weight.
Area weightedPart(const Area& selected, const Area& lacking, const Blur& plain) {
  const Area part = readersOf(lacking, plain).clipped(selected);
  if (part.empty()) return {};
  // A thin margin does not repay a chain of its own.
  const auto widened = [](Range inner, Range outer, int thinnest) {
    return Range{inner.begin - outer.begin < thinnest ? outer.begin : inner.begin,
                 outer.end - inner.end < thinnest ? outer.end : inner.end};
  };
  return {widened(part.columns, selected.columns, kVectorLanes<Fixed> + plain.x->reach),
          widened(part.rows, selected.rows, plain.reach())};
}

/// Adds what lies in the outer area and not in the inner one.
void addFrame(std::vector<Piece>& pieces, Piece::Kind kind, const Area& outer, const Area& inner) {
  const auto add = [&](const Area& area) {
    if (!area.empty()) pieces.push_back({kind, area});
  };
  if (inner.empty()) return add(outer);
  add({outer.columns, {outer.rows.begin, inner.rows.begin}});
  add({{outer.columns.begin, inner.columns.begin}, inner.rows});
  add({{inner.columns.end, outer.columns.end}, inner.rows});
  add({outer.columns, {inner.rows.end, outer.rows.end}});
}

}  // namespace

std::vector<Piece> piecesAround(const Area& weighted, const Area& selected, const Area& whole) {
  std::vector<Piece> pieces;
  addFrame(pieces, Piece::Kind::Untouched, whole, selected);
  addFrame(pieces, Piece::Kind::Plain, selected, weighted);
  return pieces;
}

std::vector<Piece> piecesOf(AxisCache& cache, Arena& arena, const Source& source) {
  const Area& whole = source.plane.area;
  // Leave a flat floating-point image alone, since blurring it would change its last digits.
  if (!isInteger(source.plane.format.depth) && !source.hasConstantBorder() && !source.hasAlpha() &&
      isFlat(arena, source.plane))
    return {{Piece::Kind::Untouched, whole}};
  if (!source.mask && !source.hasAlpha()) return {{Piece::Kind::Plain, whole}};

  Survey found;
  if (source.mask) {
    found = survey(arena, *source.mask, whole);
  } else {
    found = source.alpha ? survey(arena, *source.alpha, whole)
                         : survey(arena, source.plane, source.alphaChannel);
    // Unlike a mask, alpha spreads. And a constant border is transparent.
    found.selected = readersOf(found.selected, wholeBlurOf(cache, source));
    if (source.hasConstantBorder()) found.lacking = whole;
  }
  const Area selected = found.selected.clipped(whole);
  Area weighted = found.lacking.empty() ? Area{} : selected;
  if (!weighted.empty() && found.lacking.clipped(selected) != selected) {
    weighted = weightedPart(selected, found.lacking, wholeBlurOf(cache, withoutWeights(source)));
  }

  std::vector<Piece> pieces = piecesAround(weighted, selected, whole);
  for (Piece& piece : pieces) {
    if (piece.kind == Piece::Kind::Untouched && source.clearsTransparent && !source.mask)
      piece.kind = Piece::Kind::Cleared;
  }
  if (weighted.empty()) return pieces;
  // In Fixed numbers, an even weight has the same rounding error all over, which would be a bias.
  const bool isEven = source.mask && source.plane.format.depth == Depth::U8 &&
                      hasEvenGreys(arena, *source.mask, weighted);
  pieces.push_back({Piece::Kind::Weighted, weighted, isEven ? Numbers::Float : Numbers::Fixed});
  return pieces;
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
  const auto weightsNothing = [&](const Plane& plane, int channel) {
    const std::optional<double> alpha = uniformValue(arena, plane, channel);
    return alpha && (*alpha > 0 || source.clearsTransparent);
  };
  if (source.alpha && weightsNothing(source.alpha->plane, 0)) source.alpha.reset();
  if (source.alphaChannel >= 0 && weightsNothing(source.plane, source.alphaChannel))
    source.alphaChannel = -1;
  return source;
}

}  // namespace xbin
