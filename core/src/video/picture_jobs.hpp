// Turns the settings into a job for each plane of a picture.
#pragma once

#include <optional>

#include "jobs/job.hpp"
#include "video/picture.hpp"
#include "video/settings.hpp"

namespace xbin::video {

/// The part of a picture that one pass filters.
struct Patch {
  Area area;
  /// What a blur's pixels see beyond the area. Edges always see the whole picture.
  Border border;
  std::optional<Weights> mask = {};  ///< Over the area.
  /// The output already holds what the patch is laid over.
  bool overOutput = false;
};

class PictureJobs {
 public:
  /// Whether the settings find edges, which need a 16-bit plane of the picture's size to wait in.
  static bool findsEdges(const Settings& settings) {
    return settings.mode == Mode::Edge || settings.edgeMask != EdgeMask::Off;
  }

  PictureJobs(Workspace& workspace, const Picture& in, const Picture& out, const Plane& edges)
      : workspace_(workspace), in_(in), out_(out), edges_(edges) {}

  void filter(const Settings& settings, const Patch& patch) const;

 private:
  void blurOrSharpen(const Settings& settings, const Patch& patch) const;
  void paintEdges(const Settings& settings, const Patch& patch) const;
  /// Writes offset + strength, where an edge from black to white has a strength of `range`.
  void findEdges(const Settings& settings, Plane destination, double offset, double range) const;
  /// Finds the edges of an area, as weights in the picture's coordinates.
  Weights edgeWeights(const Settings& settings, const Area& area) const;

  Workspace& workspace_;
  const Picture& in_;
  const Picture& out_;
  Plane edges_;
};

}  // namespace xbin::video
