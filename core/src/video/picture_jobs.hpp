// Turns the settings into a job for each plane of a picture.
#pragma once

#include <optional>

#include "jobs/job.hpp"
#include "video/picture.hpp"
#include "video/settings.hpp"

namespace xbin::video {

/// The part of a picture that one call of PictureJobs::filter() works on.
struct Patch {
  Area area;
  /// This is the blur's border rule at the area's edges. Edge detection always sees the whole
  /// picture.
  Border border;
  std::optional<Weights> mask = {};  ///< The mask is in the picture's coordinates.
  /// The output already holds the pixels that the result is blended over.
  bool overOutput = false;
  /// The mask scales sigma instead of blending. The patch must then be the whole picture.
  bool maskScalesSigma = false;
};

class PictureJobs {
 public:
  static bool findsEdges(const Settings& settings) {
    const bool obeysEdgeMask = settings.mode == Mode::Blur || settings.mode == Mode::Sharpen;
    return settings.mode == Mode::Edge || (obeysEdgeMask && settings.edgeMask != EdgeMask::Off);
  }

  /// The planes for edges and subsampled weights are allocated from `scratch`.
  PictureJobs(Workspace& workspace, Arena& scratch, const Picture& in, const Picture& out,
              const Settings& settings);

  void filter(const Settings& settings, const Patch& patch) const;

 private:
  /// Blurs, sharpens or pixelates.
  void filterPlanes(const Settings& settings, const Patch& patch) const;
  void paintEdges(const Settings& settings, const Patch& patch) const;
  void fill(const Settings& settings, const Patch& patch) const;
  /// Paints the components of the fill colour that `isPainted` accepts over `base`.
  void paint(const Settings& settings, const Area& area, const std::optional<Weights>& mask,
             const Picture& base, bool (*isPainted)(Component)) const;
  /// Writes the strength of the edges. It runs from `flat`, where there is no edge, to `steepest`,
  /// at an edge from black to white.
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
