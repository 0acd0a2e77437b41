// Declares the jobs that every filter comes down to. The caller must have checked their arguments.
//
// All planes of a job share the source's coordinates, and a destination's area says which pixels
// are made. A destination may overlap a Source's plane and a FilterJob's mask in any way. It may
// coincide with a PaintJob's base, pixel for pixel. Unless a job says otherwise, it must overlap
// nothing else, not even a plane of alpha.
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
  /// These weights blend the result with the source, before the mask does.
  std::optional<Weights> blend = {};
  /// If this is set, pixels that the mask does not select keep the destination's values instead of
  /// getting the source's.
  bool overDestination = false;
};
void run(Workspace& workspace, const FilterJob& job);

/// Filters the two planes of a packed format such as YUY2. The result is that of one job after the
/// other.
struct PackedJob {
  /// The plane that has the even bytes comes first. Each destination is as large as its source.
  std::array<FilterJob, 2> planes;
};
void run(Workspace& workspace, const PackedJob& job);

/// Blurs with a sigma for each pixel. The source's filter kernel gives only the shape.
struct VariableJob {
  FilterJob filter;  ///< It has no mask, and its destination is as large as its source.
  /// These are the sigmas of the filter kernel's longer axis. They may overlap the destination.
  Weights sigmas;
};
/// Throws std::invalid_argument for a sigma that is out of range.
void run(Workspace& workspace, const VariableJob& job);

/// Gives each square the mean colour of its selected pixels. The grid of squares begins at the
/// source's top left corner.
struct PixelateJob {
  /// Its filter kernel is ignored. Its destination is either its source, or as large and in
  /// separate memory. Its mask overlaps neither.
  FilterJob filter;
  /// These are a square's width and height. They may differ in a subsampled plane.
  std::array<int, 2> sides;
};
void run(Workspace& workspace, const PixelateJob& job);

void run(Workspace& workspace, const ExactJob& job);

struct GradientJob {
  Source source;
  std::array<Plane, 2> destinations;  ///< They receive dx and dy.
};
void run(Workspace& workspace, const GradientJob& job);

void run(Workspace& workspace, const EdgeJob& job);

void run(Workspace& workspace, const PaintJob& job);

}  // namespace xbin
