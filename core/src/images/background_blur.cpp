#include "images/background_blur.hpp"

#include "checks.hpp"
#include "streams/memory.hpp"

namespace xbin::images {

BackgroundBlur::BackgroundBlur(vision::Network& person, vision::Network& faces, Executor* executor,
                               std::optional<double> sigma)
    : masker_(person, faces), stretched_(executor), filter_(executor) {
  if (!sigma) return;
  checkRange("sigma", *sigma, 0, kMaxSigma);
  options_.sigma = *sigma;
}

void BackgroundBlur::mask(const Scene& scene, const ImageView& dst) {
  checkImage("src", scene.pixels);
  checkDestination("dst", dst, scene.pixels, Depth::U8, 1);
  stretched_.make(peopleIn(scene).frame(), {}, dst.width, dst.height);
  const video::Frame out = frameOf(asConst(dst), {});
  copyPixels(stretched_.weights().plane, video::Picture(out, 0).plane(0));
}

void BackgroundBlur::apply(const Scene& scene, const ImageView& dst) {
  const FramePair frames(scene.pixels, dst, scene.channels);
  video::Settings settings = vision::backgroundSettings(frames.in, options_);
  settings.alphaMode = alphaModeOf(scene.channels.alpha);
  stretched_.make(peopleIn(scene).frame(), vision::kBackgroundReading, dst.width, dst.height);
  filter_.process(frames.in, frames.out, settings, {}, &stretched_.weights());
}

vision::PersonMask BackgroundBlur::peopleIn(const Scene& scene) {
  return masker_.mask(NetworkView(scene).view(), scene.time);
}

}  // namespace xbin::images
