#include "vision/faces/finder.hpp"

#include <array>

#include "vision/faces/photograph.hpp"
#include "vision/faces/pyramid.hpp"
#include "vision/faces/search.hpp"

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

Faces FaceFinder::find(const View& view, const SearchSettings& settings) {
  if (view.bounds().empty()) return {};
  return numbered(searchPhotograph(*detector_, view, settings), view);
}

Faces FaceFinder::findLarge(const View& view, double share, double threshold) {
  // The network is sure of most faces that are this many of its pixels tall.
  constexpr double kClearFace = 16;
  const Rect bounds = squareBounds(view);
  if (bounds.empty()) return {};
  const double height = view.orientation.transposes ? bounds.width : bounds.height;
  const Pyramid pyramid(bounds, std::min(kClearFace / (share * height), 2.0));
  return numbered(search(*detector_, view, pyramid.windows(std::array{bounds}, view.orientation),
                         {.threshold = threshold, .effort = 0.25}),
                  view);
}

}  // namespace xbin::vision
