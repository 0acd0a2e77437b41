// This file visits each colour sample of a frame together with its alpha, in any layout and depth.
#include "videos/pixels/alpha.hpp"

#include <algorithm>
#include <span>

namespace xbin::cli::videos {
namespace {

using video::Component;

/// This addresses the samples of one component within a plane.
template <typename Sample>
struct Samples {
  const video::FramePlane* plane = nullptr;
  int channel = 0;

  Sample& at(int x, int y) const {
    return reinterpret_cast<Sample*>(plane->data +
                                     y * plane->stride)[x * plane->channels + channel];
  }
};

template <typename Sample, typename Visit>
void forEachComponent(const video::Frame& frame, Visit visit) {
  for (const video::FramePlane& plane : std::span(frame.planes).first(frame.planeCount)) {
    for (int i = 0; i < plane.channels; ++i) visit(plane.components[i], Samples<Sample>{&plane, i});
  }
}

template <typename Sample>
Samples<Sample> alphaOf(const video::Frame& frame) {
  Samples<Sample> alpha;
  forEachComponent<Sample>(frame, [&](Component component, Samples<Sample> samples) {
    if (component == Component::Alpha) alpha = samples;
  });
  return alpha;
}

int opaqueLevel(const video::Frame& frame) { return ((1 << frame.bits) - 1) << frame.shift; }

int blackLevel(const video::Frame& frame, Component component) {
  const bool isChroma = component == Component::Cb || component == Component::Cr;
  return (isChroma ? 128 : frame.fullRange ? 0 : 16) << (frame.bits - 8 + frame.shift);
}

/// Sets each colour to `change(colour, black, alpha)`. A chroma sample that serves several pixels
/// has the greatest of their alphas.
template <typename Sample, typename Change>
void changeColoursOf(const video::Frame& frame, Change change) {
  const Samples<Sample> alpha = alphaOf<Sample>(frame);
  forEachComponent<Sample>(frame, [&](Component component, Samples<Sample> colours) {
    if (component == Component::Alpha) return;
    const int black = blackLevel(frame, component);
    const int across = colours.plane->subsampleX;
    const int down = colours.plane->subsampleY;
    for (int top = 0, y = 0; top < frame.height; top += down, ++y) {
      const int bottom = std::min(top + down, frame.height) - 1;
      for (int left = 0, x = 0; left < frame.width; left += across, ++x) {
        const int right = std::min(left + across, frame.width) - 1;
        const int most = std::max({alpha.at(left, top), alpha.at(right, top),
                                   alpha.at(left, bottom), alpha.at(right, bottom)});
        colours.at(x, y) = static_cast<Sample>(change(colours.at(x, y), black, most));
      }
    }
  });
}

template <typename Change>
void changeColours(const video::Frame& frame, Change change) {
  frame.bits > 8 ? changeColoursOf<std::uint16_t>(frame, change)
                 : changeColoursOf<std::uint8_t>(frame, change);
}

template <typename Sample>
bool allOpaque(const video::Frame& frame) {
  const Samples<Sample> alpha = alphaOf<Sample>(frame);
  // Opaque 8-bit alpha that was widened by a shift is 255 << (bits - 8), which is a little less
  // than the highest value. It must still count as opaque.
  const int least = 255 << (frame.bits - 8 + frame.shift);
  for (int y = 0; y < frame.height; ++y) {
    for (int x = 0; x < frame.width; ++x) {
      if (alpha.at(x, y) < least) return false;
    }
  }
  return true;
}

template <typename Sample>
void setAlphaOf(const video::Frame& frame, const video::Frame& grey) {
  const Samples<Sample> alpha = alphaOf<Sample>(frame);
  const Samples<std::uint16_t> levels = {grey.planes.data(), 0};
  for (int y = 0; y < frame.height; ++y) {
    for (int x = 0; x < frame.width; ++x)
      alpha.at(x, y) = static_cast<Sample>(levels.at(x, y) >> (16 - frame.bits) << frame.shift);
  }
}

}  // namespace

bool isOpaque(const video::Frame& frame) {
  return frame.bits > 8 ? allOpaque<std::uint16_t>(frame) : allOpaque<std::uint8_t>(frame);
}

void setAlpha(const video::Frame& frame, const video::Frame& grey) {
  frame.bits > 8 ? setAlphaOf<std::uint16_t>(frame, grey) : setAlphaOf<std::uint8_t>(frame, grey);
}

void clearInvisible(const video::Frame& frame) {
  changeColours(frame,
                [](int colour, int black, int alpha) { return alpha == 0 ? black : colour; });
}

void flattenOnBlack(const video::Frame& frame) {
  changeColours(frame, [scale = 1.0 / opaqueLevel(frame)](int colour, int black, int alpha) {
    return black + (colour - black) * (alpha * scale) + 0.5;
  });
}

}  // namespace xbin::cli::videos
