// The jobs that every filter comes down to. Their arguments have been checked.
//
// All planes of a job share the source's coordinates, and a destination's area says which pixels
// are made. A destination may share memory in any way with a Source's plane and a FilterJob's mask,
// pixel for pixel with a PaintJob's base, and with nothing else, not even a plane of alpha.
#pragma once

#include <array>
#include <optional>

#include "jobs/workspace.hpp"
#include "postprocess/sharpen.hpp"
#include "route/edges.hpp"
#include "route/exact.hpp"
#include "route/paint.hpp"

namespace xbin {

/// Blurs or sharpens.
struct FilterJob {
  Source source;
  Plane destination;
  std::optional<ChannelSharpening> sharpening = {};
  std::optional<Weights> blend = {};  ///< Mixes the result with the source, before the mask.
  /// What the mask does not select keeps the destination's pixels, instead of the source's.
  bool overDestination = false;
};
void run(Workspace& workspace, const FilterJob& job);

/// Blurs with a sigma for each pixel, of which the source's kernel gives only the shape.
struct VariableJob {
  FilterJob filter;  ///< It has no mask, and its destination is as large as its source.
  Weights sigmas;    ///< The sigma of the kernel's longer axis. They may overlap the destination.
};
/// Throws std::invalid_argument for a sigma that is out of range.
void run(Workspace& workspace, const VariableJob& job);

/// Gives each square the mean colour of its selected pixels. The first begins at the corner.
struct PixelateJob {
  /// Its kernel is not read. Its destination is its source, or is as large and lies apart from it,
  /// and its mask lies apart from both.
  FilterJob filter;
  std::array<int, 2> sides;  ///< Across and down. They differ in a subsampled plane.
};
void run(Workspace& workspace, const PixelateJob& job);

void run(Workspace& workspace, const ExactJob& job);

struct GradientJob {
  Source source;
  std::array<Plane, 2> destinations;  ///< For dx and dy.
};
void run(Workspace& workspace, const GradientJob& job);

void run(Workspace& workspace, const EdgeJob& job);

void run(Workspace& workspace, const PaintJob& job);

}  // namespace xbin
