#include "images/face_hider.hpp"

#include <cmath>

#include "checks.hpp"
#include "vision/faces/cover.hpp"

namespace xbin::images {

FaceHider::FaceHider(vision::Network& network, Executor* executor, double threshold, CoverMode mode)
    : network_(network),
      search_{.threshold = threshold},
      mode_(modeOf(mode)),
      // Without a lead, no frame waits for a later one.
      tracker_(network, {.search = search_, .lead = 0}),
      filter_(executor) {
  if (!(threshold > 0 && threshold <= 1))
    reject("threshold is ", threshold, ", but must be above 0 and at most 1");
}

std::vector<FoundFace> FaceHider::find(const Scene& scene) {
  const vision::Rect image = {0, 0, 1.0 * scene.pixels.width, 1.0 * scene.pixels.height};
  const auto touched = [](double begin, double end) {
    return Range{static_cast<int>(std::floor(begin)), static_cast<int>(std::ceil(end))};
  };
  std::vector<FoundFace> found;
  for (const vision::Face& face : facesIn(scene)) {
    if (face.clipped(image).empty()) continue;
    const Area box = {touched(std::max(face.x, 0.0), std::min(face.right(), image.width)),
                      touched(std::max(face.y, 0.0), std::min(face.bottom(), image.height))};
    found.push_back({face.id, box, face.score});
  }
  return found;
}

void FaceHider::apply(const Scene& scene, const ImageView& dst) {
  const FramePair frames(scene.pixels, dst, scene.channels);
  video::Settings settings = vision::faceCoverSettings();
  settings.mode = mode_;
  settings.alphaMode = alphaModeOf(scene.channels.alpha);
  filter_.process(frames.in, frames.out, settings, vision::boxesOf(facesIn(scene)));
}

vision::Faces FaceHider::facesIn(const Scene& scene) {
  const NetworkView seen(scene);
  if (!scene.time) {
    // To the element, a photograph is a stream of one frame. The same way gives the same boxes.
    vision::FaceTracker alone(network_, {.search = search_});
    alone.add(seen.view(), 0);
    alone.finish();
    return alone.takeNow().faces;
  }
  try {
    tracker_.add(seen.view(), *scene.time);
    return tracker_.takeNow().faces;
  } catch (...) {
    tracker_.reset();
    throw;
  }
}

}  // namespace xbin::images
