// Upsamples a mask of people, and filters the rest of the frame.
#include "vision/people/background.hpp"

#include "video/strength.hpp"

namespace xbin::vision {

video::Settings backgroundSettings(const video::Frame& frame, const BackgroundOptions& options) {
  video::Settings settings;
  settings.mode = options.mode;
  settings.blur.sigmaX = options.sigma;
  settings.selection.enabled = true;
  settings.selection.invert = true;
  settings.fillColor = options.fillColor;
  return video::settingsForFrame(settings, frame);
}

void BackgroundFilter::process(const video::Frame& in, const video::Frame& out,
                               const PersonMask& mask, const BackgroundOptions& options) {
  stretched_.make(mask.frame(), kBackgroundInterpretation, in.width, in.height);
  filter_.process(in, out, backgroundSettings(in, options), {}, &stretched_.weights());
}

}  // namespace xbin::vision
