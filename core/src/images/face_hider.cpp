// Finds an image's faces with a FaceTracker, and covers them with a FrameFilter.
#include "images/face_hider.hpp"

#include <cmath>

#include "checks.hpp"
#include "vision/faces/cover.hpp"

namespace xbin::images {

FaceHider::FaceHider(vision::Network& network, Executor* executor, double threshold, CoverMode mode)
    : network_(network),
      detectionSettings_{.threshold = threshold},
      mode_(modeOf(mode)),
      // Without a lead, no frame waits for a later one.
      tracker_(network, {.detect = detectionSettings_, .lead = 0}),
      filter_(executor) {
  if (!(threshold > 0 && threshold <= 1))
    reject("threshold is ", threshold, ", but must be above 0 and at most 1");
}

std::vector<FoundFace> FaceHider::find(const InputImage& input) {
  const vision::Rect image = {0, 0, 1.0 * input.pixels.width, 1.0 * input.pixels.height};
  const auto touched = [](double begin, double end) {
    return Range{static_cast<int>(std::floor(begin)), static_cast<int>(std::ceil(end))};
  };
  std::vector<FoundFace> found;
  for (const vision::Face& face : facesIn(input)) {
    if (face.clipped(image).empty()) continue;
    const Area box = {touched(std::max(face.x, 0.0), std::min(face.right(), image.width)),
                      touched(std::max(face.y, 0.0), std::min(face.bottom(), image.height))};
    found.push_back({face.id, box, face.score});
  }
  return found;
}

void FaceHider::apply(const InputImage& input, const ImageView& dst) {
  const FramePair frames(input.pixels, dst, input.channels);
  video::Settings settings = vision::faceCoverSettings();
  settings.mode = mode_;
  settings.alphaMode = alphaModeOf(input.channels.alpha);
  filter_.process(frames.in, frames.out, settings, vision::boxesOf(facesIn(input)));
}

vision::Faces FaceHider::facesIn(const InputImage& input) {
  const NetworkView seen(input);
  if (!input.time) {
    // The element xbinomialfaces treats a photograph as a video of one frame. Doing the same here
    // gives the same boxes.
    vision::FaceTracker alone(network_, {.detect = detectionSettings_});
    alone.add(seen.view(), 0);
    alone.finish();
    return alone.takeNow().faces;
  }
  try {
    tracker_.add(seen.view(), *input.time);
    return tracker_.takeNow().faces;
  } catch (...) {
    tracker_.reset();
    throw;
  }
}

}  // namespace xbin::images
