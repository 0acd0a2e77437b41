// Finds the faces in one photograph, and remembers nothing of it.
#pragma once

#include <memory>

#include "vision/faces/face.hpp"
#include "vision/network.hpp"
#include "vision/view.hpp"

namespace xbin::vision {

class Detector;

/// An object serves one call at a time, and passes on what the network throws.
class FaceFinder {
 public:
  /// The network runs Model::Faces, and must outlive the finder.
  explicit FaceFinder(Network& network);
  ~FaceFinder();

  /// Returns all faces of a photograph, whichever way up it is.
  Faces find(const View& view, const DetectionSettings& settings = {});

 private:
  std::unique_ptr<Detector> detector_;
};

}  // namespace xbin::vision
