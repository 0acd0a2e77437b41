#include "vision/people/background.hpp"

#include <algorithm>

namespace xbin::vision {

video::Settings backgroundSettings(const video::Frame& frame, const BackgroundOptions& options) {
  const double sigma = options.sigma >= 0
                           ? options.sigma
                           : std::min(std::max(frame.width, frame.height) / 40.0, kMaxSigma);
  video::Settings settings;
  settings.mode = options.mode;
  settings.blur = {.sigmaX = sigma, .sigmaY = sigma};
  settings.selection.invert = true;
  settings.fillColor = options.fillColor;
  return settings;
}

void BackgroundFilter::process(const video::Frame& in, const video::Frame& out,
                               const PersonMask& mask, const BackgroundOptions& options) {
  stretched_.make(mask.frame(), kBackgroundReading, in.width, in.height);
  filter_.process(in, out, backgroundSettings(in, options), {}, &stretched_.weights());
}

}  // namespace xbin::vision
