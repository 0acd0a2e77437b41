// This file applies the plain reference to each component of a frame.
#include "gst/expected.hpp"

#include <algorithm>
#include <array>

namespace xbin::test {
Samples averaged(const Video& video, int c, const Samples& full) {
  if (full.values.empty()) return full;
  const int across = video.across(c);
  const int down = video.down(c);
  return Samples::from((full.width + across - 1) / across, (full.height + down - 1) / down, 1,
                       [&](int x, int y, int) {
                         double sum = 0;
                         for (int i = 0; i < across * down; ++i) {
                           sum += full.at(std::min(x * across + i % across, full.width - 1),
                                          std::min(y * down + i / across, full.height - 1));
                         }
                         return sum / (across * down);
                       });
}

Components expectedOf(const Video& video, const Components& in, const Expectation& how) {
  Components out;
  for (int c = 0; c < static_cast<int>(in.size()); ++c) {
    Params params = how.params;
    params.sigmaX /= video.across(c);
    params.sigmaY /= video.down(c);
    params.straightAlpha &= video.hasAlpha() && c < 3;
    const Samples alpha = params.straightAlpha ? averaged(video, c, in[3]) : Samples{};
    // The reference's constant border is zero, so the level of black is subtracted first and added
    // back afterwards.
    const double black = video.black(c);
    const Samples image = Samples::from(
        in[c].width, in[c].height, params.straightAlpha ? 2 : 1,
        [&](int x, int y, int i) { return i == 0 ? in[c].at(x, y) - black : alpha.at(x, y); });
    const Samples mask = averaged(video, c, how.mask);
    Sharpening sharpening = how.sharpening.value_or(Sharpening{0, 0, 1});
    sharpening.threshold *= video.highest() / 255;
    if (video.isChroma(c)) sharpening.amount = 0;
    out.push_back(
        reference::sharpen(image, params, sharpening, -black, video.highest() - black, mask)
            .channel(0));
    for (double& value : out.back().values) value += black;
  }
  return out;
}

Components expectedEdges(const Video& video, const Components& in, const Params& params,
                         double gain, EdgeMode mode) {
  double kr = 0;
  double kb = 0;
  gst_video_color_matrix_get_Kr_Kb(video.info().colorimetry.matrix, &kr, &kb);
  const bool grey = in.size() == 1 || (video.isYuv() && mode == EdgeMode::Luma);
  const Samples bgr =
      Samples::from(in[0].width, in[0].height, grey ? 1 : 3, [&](int x, int y, int i) {
        const auto unit = [&](int c) {
          return (in[c].at(x / video.across(c), y / video.down(c)) - video.black(c)) /
                 video.range(c);
        };
        if (grey) return unit(0);
        if (!video.isYuv()) return unit(2 - i);
        const double blue = unit(0) + 2 * (1 - kb) * unit(1);
        const double red = unit(0) + 2 * (1 - kr) * unit(2);
        return std::array{blue, (unit(0) - kr * red - kb * blue) / (1 - kr - kb), red}[i];
      });
  const Samples strength = reference::edges(bgr, params, gain, mode).clamped(0, 1);
  Components out = in;
  for (int c = 0; c < std::min(static_cast<int>(in.size()), 3); ++c) {
    out[c] = Samples::from(in[c].width, in[c].height, 1, [&](int x, int y, int) {
      return video.black(c) + (video.isChroma(c) ? 0 : video.range(c) * strength.at(x, y));
    });
  }
  return out;
}

Components blended(const Video& video, const Components& in, const Components& result,
                   const Samples& mask) {
  Components out;
  for (int c = 0; c < static_cast<int>(in.size()); ++c) {
    out.push_back(reference::blend(in[c], result[c], averaged(video, c, mask)));
  }
  return out;
}

double toleranceOf(const Video& video) {
  return video.highest() == 255 ? 1 : 2e-4 * video.highest() + 0.5;
}

}  // namespace xbin::test
