// Runs the detection for a photograph, and numbers the faces that it finds.
#include "vision/faces/finder.hpp"

#include "vision/faces/photograph.hpp"

namespace xbin::vision {
namespace {

Faces numbered(const Detections& detections, const View& view) {
  Faces faces;
  for (const Detection& detection : detections) {
    faces.push_back(
        {inStoredPixels(detection, view), static_cast<int>(faces.size()) + 1, detection.score});
  }
  return faces;
}

}  // namespace

FaceFinder::FaceFinder(Network& network) : detector_(std::make_unique<Detector>(network)) {}
FaceFinder::~FaceFinder() = default;

Faces FaceFinder::find(const View& view, const DetectionSettings& settings) {
  if (view.bounds().empty()) return {};
  return numbered(detectInPhotograph(*detector_, view, settings), view);
}

}  // namespace xbin::vision
