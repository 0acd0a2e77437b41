// Finds the people in an image, upsamples their mask, and blurs the rest with a FrameFilter.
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

void BackgroundBlur::mask(const InputImage& input, const ImageView& dst) {
  checkImage("src", input.pixels);
  checkDestination("dst", dst, input.pixels, Depth::U8, 1);
  stretched_.make(peopleIn(input).frame(), {}, dst.width, dst.height);
  const video::Frame out = frameOf(asConst(dst), {});
  copyPixels(stretched_.weights().plane, video::Picture(out, 0).plane(0));
}

void BackgroundBlur::apply(const InputImage& input, const ImageView& dst) {
  const FramePair frames(input.pixels, dst, input.channels);
  video::Settings settings = vision::backgroundSettings(frames.in, options_);
  settings.alphaMode = alphaModeOf(input.channels.alpha);
  stretched_.make(peopleIn(input).frame(), vision::kBackgroundInterpretation, dst.width,
                  dst.height);
  filter_.process(frames.in, frames.out, settings, {}, &stretched_.weights());
}

vision::PersonMask BackgroundBlur::peopleIn(const InputImage& input) {
  return masker_.mask(NetworkView(input).view(), input.time);
}

}  // namespace xbin::images
