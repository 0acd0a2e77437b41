#include "jobs/pieces.hpp"

#include "jobs/blurred_source.hpp"
#include "jobs/memory.hpp"
#include "weighting/survey.hpp"

namespace xbin {
namespace {

/// The pixels that have any influence on an area.
Plane planeAround(const Source& source, const Area& area) {
  if (source.params.border == Border::Wrap) return source.plane;
  return source.plane.cropped(area.grown(influenceOf(source.params)).clipped(source.plane.area));
}

/// The outputs of a blur that read any pixel of an area.
Area readersOf(const Area& area, const Blur& blur) {
  if (area.empty()) return {};
  if (blur.isEndless() || blur.isTurned()) return blur.area();
  // A mirror image is never nearer than its pixel, but a wrapped one can be.
  const auto along = [](Range range, Extent extent) {
    return extent.border == Border::Wrap && !extent.inside().contains(range) ? extent.inside()
                                                                             : range;
  };
  return {along(area.columns.grown(blur.reachAcross()), blur.horizontal()),
          along(area.rows.grown(blur.reach()), blur.vertical())};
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
  return {widened(part.columns, selected.columns, kVectorLanes<Fixed> + plain.reachAcross()),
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

std::vector<Piece> piecesOf(Workspace& workspace, const Source& source, const Plane& destination) {
  const Area& whole = destination.area;
  // Sums of real numbers would come back a last digit off.
  if (!isInteger(source.plane.format.depth) && !source.hasConstantBorder() && !source.hasAlpha() &&
      isFlat(planeAround(source, whole)))
    return {{Piece::Kind::Untouched, whole}};
  if (!source.mask && !source.hasAlpha()) return {{Piece::Kind::Plain, whole}};

  const Area& image = source.plane.area;
  Arena& arena = workspace.arena;
  const auto blurOf = [&](const Source& which) {
    return Blur(workspace.axes, specOf(which, whole, Accuracy::Bytes));
  };
  Survey found;
  if (source.mask) {
    found = survey(arena, *source.mask, image);
  } else {
    found = source.alpha ? survey(arena, *source.alpha, image)
                         : survey(arena, planeAround(source, whole), source.alphaChannel);
    // Unlike a mask, alpha spreads. And a constant border is transparent.
    found.selected = readersOf(found.selected, blurOf(source));
    if (source.hasConstantBorder()) found.lacking = image;
  }
  const Area selected = found.selected.clipped(whole);
  Area weighted = found.lacking.empty() ? Area{} : selected;
  if (!weighted.empty() && found.lacking.clipped(selected) != selected) {
    weighted = weightedPart(selected, found.lacking, blurOf(withoutWeights(source)));
  }

  std::vector<Piece> pieces;
  addFrame(pieces, Piece::Kind::Untouched, whole, selected);
  addFrame(pieces, Piece::Kind::Plain, selected, weighted);
  if (!weighted.empty()) pieces.push_back({Piece::Kind::Weighted, weighted});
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

Source withoutUniformAlpha(Arena& arena, Source source, const Area& area) {
  if (source.hasConstantBorder()) return source;
  if (source.alpha && uniformValue(arena, source.alpha->plane, 0) > 0) source.alpha.reset();
  if (source.alphaChannel >= 0 &&
      uniformValue(arena, planeAround(source, area), source.alphaChannel) > 0)
    source.alphaChannel = -1;
  return source;
}

}  // namespace xbin
