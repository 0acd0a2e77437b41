// Checks the modules' images, modes and boxes, and converts them to the types in video/.
#include "images/frames.hpp"

#include <cmath>

#include "checks.hpp"
#include "streams/memory.hpp"
#include "video/picture.hpp"

namespace xbin::images {

video::Frame frameOf(const ConstImageView& image, Channels channels) {
  using video::Component;
  checkImage("src", image);
  const bool hasAlpha = channels.alpha != Alpha::None;
  if (hasAlpha && image.channels != 2 && image.channels != 4)
    reject("src has ", image.channels, " channel(s), but with alpha must have 2 or 4");
  // The cast is safe, since a FrameFilter writes only to the frame that it is given as the output.
  video::FramePlane plane = {static_cast<std::uint8_t*>(const_cast<void*>(image.data)),
                             image.stride, image.channels};
  if (image.channels - (hasAlpha ? 1 : 0) == 3) {
    plane.components = {Component::Blue, Component::Green, Component::Red};
    if (channels.isRgb) std::swap(plane.components[0], plane.components[2]);
  }
  if (hasAlpha) plane.components.at(image.channels - 1) = Component::Alpha;
  video::Frame frame = {.width = image.width,
                        .height = image.height,
                        .bits = image.depth == Depth::U8 ? 8 : 16,
                        .planeCount = 1,
                        .planes = {plane}};
  if (image.depth != Depth::U8 && image.depth != Depth::U16) frame.otherDepth = image.depth;
  return frame;
}

FramePair::FramePair(const ConstImageView& src, const ImageView& dst, Channels channels)
    : in(frameOf(src, channels)) {
  checkDestination("dst", dst, src, src.depth, src.channels);
  out = frameOf(asConst(dst), channels);
  const Plane source = video::Picture(in, 0).plane(0);
  const Plane destination = video::Picture(out, 0).plane(0);
  if (coincides(source, destination) || !overlaps(source, {&destination, 1})) return;
  const Plane copy = copyOf(memory_, source);
  in.planes[0].data = copy.data;
  in.planes[0].stride = copy.stride;
}

video::Mode modeOf(CoverMode mode) {
  constexpr std::array kModes = {video::Mode::Blur, video::Mode::Fill, video::Mode::Pixelate};
  checkRange("mode", static_cast<int>(mode), 0, kModes.size() - 1);
  return kModes.at(static_cast<int>(mode));
}

video::AlphaMode alphaModeOf(Alpha alpha) {
  checkRange("alpha", static_cast<int>(alpha), 0, static_cast<int>(Alpha::Premultiplied));
  return alpha == Alpha::Premultiplied ? video::AlphaMode::Premultiplied
                                       : video::AlphaMode::Straight;
}

std::vector<video::Box> checkedBoxes(std::span<const CoverBox> boxes) {
  constexpr double kFurthest = 1e9;
  std::vector<video::Box> checked;
  checked.reserve(boxes.size());
  for (const CoverBox& box : boxes) {
    const auto refuse = [&](const char* why) {
      reject("box ", checked.size(), " is (", box.x, ", ", box.y, ", ", box.width, ", ", box.height,
             "), but ", why);
    };
    for (const double number : {box.x, box.y, box.width, box.height}) {
      if (!(std::abs(number) <= kFurthest)) refuse("its numbers must be -1e9 to 1e9");
    }
    if (box.width < 0 || box.height < 0) refuse("its width and height must not be negative");
    checked.push_back({box.x, box.y, box.width, box.height});
    // Many detectors give fractions of the image, which as pixels would hide next to nothing.
    if (!checked.back().empty() && std::max({box.x, box.y, box.width, box.height}) <= 1 &&
        std::min(box.width, box.height) < 1) {
      checked.pop_back();
      refuse("must be in pixels, and not in fractions of the image");
    }
  }
  return checked;
}

}  // namespace xbin::images
