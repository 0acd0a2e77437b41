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
  std::optional<Weights> mask = {};  ///< In the picture's coordinates.
  /// The output already holds what the patch is laid over.
  bool overOutput = false;
  bool maskScalesSigma = false;  ///< The mask does not blend. It needs the whole picture.
};

class PictureJobs {
 public:
  static bool findsEdges(const Settings& settings) {
    const bool obeysEdgeMask = settings.mode == Mode::Blur || settings.mode == Mode::Sharpen;
    return settings.mode == Mode::Edge || (obeysEdgeMask && settings.edgeMask != EdgeMask::Off);
  }

  /// `scratch` gives the planes that edges and weights wait in.
  PictureJobs(Workspace& workspace, Arena& scratch, const Picture& in, const Picture& out,
              const Settings& settings);

  void filter(const Settings& settings, const Patch& patch) const;

 private:
  /// Blurs, sharpens or pixelates.
  void filterPlanes(const Settings& settings, const Patch& patch) const;
  void paintEdges(const Settings& settings, const Patch& patch) const;
  void fill(const Settings& settings, const Patch& patch) const;
  /// Lays some components of the fill colour over `base`.
  void paint(const Settings& settings, const Area& area, const std::optional<Weights>& mask,
             const Picture& base, bool (*isPainted)(Component)) const;
  /// Writes values from `flat`, where there is no edge, to `steepest`, for one from black to white.
  void findEdges(const Settings& settings, const Plane& destination, double flat,
                 double steepest) const;
  /// Finds the edges of an area, as weights in the picture's coordinates.
  Weights edgeWeights(const Settings& settings, const Area& area) const;

  Workspace& workspace_;
  Arena& scratch_;
  const Picture& in_;
  const Picture& out_;
  Plane edges_;
  Plane halvedEdges_;
  Plane halvedMask_;
};

}  // namespace xbin::video
