// Cuts a job with a mask or alpha into pieces, so that only those that need it pay for weights:
//
//     +-----------------------------+
//     |          untouched          |   nothing is selected
//     |   +---------------------+   |
//     |   |        plain        |   |   all pixels in reach have a full weight
//     |   |     +----------+    |   |
//     |   |     | weighted |    |   |
//     +---+-----+----------+----+---+
//
// The cuts depend on the weights alone, so the result does not depend on the threads.
#pragma once

#include <vector>

#include "jobs/job.hpp"

namespace xbin {

struct Piece {
  enum class Kind { Untouched, Plain, Weighted };

  Kind kind;
  Area area;
};

/// They cover the destination. Weights are the mask if there is one, and else alpha.
std::vector<Piece> piecesOf(Workspace& workspace, const Source& source, const Plane& destination);

/// The source of a plain piece.
Source withoutWeights(Source source);

/// Alpha that is the same all around an area, as in an opaque frame, weights nothing.
Source withoutUniformAlpha(Arena& arena, Source source, const Area& area);

}  // namespace xbin
