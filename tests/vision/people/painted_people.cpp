// This file paints the tests' people, and segments them by their colours.
#include "vision/people/painted_people.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace xbin::test {
namespace {

constexpr int kInputSide = 256;

float valueOfPaint(const float* rgb) {
  const float high = std::max({rgb[0], rgb[1], rgb[2]});
  if (std::min({rgb[0], rgb[1], rgb[2]}) >= high / 2) return 0;
  return rgb[0] < high / 2 && std::min(rgb[1], rgb[2]) > 0.8F * high ? 0.2F : 1;
}

/// Returns whether red lies right above blue more often than in any other direction.
bool facesAreUpright(std::span<const float> input) {
  const auto is = [&](int pixel, int channel) {
    const float* rgb = &input[3 * pixel];
    return rgb[channel] > 4 * (rgb[1] + rgb[2 - channel]);
  };
  constexpr std::array kSteps = {3 * kInputSide, -3 * kInputSide, 3, -3};
  std::array<int, 4> counts = {};
  for (int pixel = kSteps[0]; pixel < kInputSide * kInputSide - kSteps[0]; ++pixel) {
    if (!is(pixel, 0)) continue;
    for (int way = 0; way < 4; ++way) counts[way] += is(pixel + kSteps[way], 2) ? 1 : 0;
  }
  return counts[0] == *std::max_element(counts.begin(), counts.end());
}

}  // namespace

void paint(Painting& picture, const vision::Rect& box, Paint colour) {
  const vision::View view = picture.view();
  const video::FramePlane& plane = view.frame.planes[0];
  const vision::Rect part = box.clipped(view.bounds());
  for (long y = std::lround(part.y); y < std::lround(part.bottom()); ++y) {
    for (long x = std::lround(part.x); x < std::lround(part.right()); ++x)
      std::copy(colour.begin(), colour.end(), plane.data + y * plane.stride + 3 * x);
  }
}

void PaintedPerson::paintOn(Painting& picture, double score) const {
  paint(picture, trunk(), kCloth);
  score > 0 ? picture.paintFace(face, score) : paint(picture, face, kCloth);
}

vision::Outputs PaintedSegmenter::run(std::span<const float> input, const vision::Shape& shape) {
  if (fails) throw std::runtime_error("the segmenter has failed");
  if (shape != vision::Shape{1, kInputSide, kInputSide, 3} || input.size() != 3U * 256 * 256)
    throw std::logic_error("the segmenter cannot take this shape");
  ++runs;
  output_.assign(input.size() / 3, 0);
  if (!facesAreUpright(input)) return {output_};
  std::vector<float> values(output_.size());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = valueOfPaint(&input[3 * i]);
  for (int i = 0; i < std::ssize(values); ++i) {
    const int x = i % kInputSide;
    output_[i] = std::min({values[i], values[x > 0 ? i - 1 : i], values[x < 255 ? i + 1 : i]});
  }
  return {output_};
}

const Painting& Studio::room() {
  static const Painting kRoom = [] {
    Painting picture(kWidth, kHeight);
    picture.paintClouds(1);
    return picture;
  }();
  return kRoom;
}

void Studio::photograph(const Painting& picture, vision::Orientation tag) {
  mask = masker.mask(picture.storedAs(storedAs).view(tag), {}, options);
}

void Studio::film(const Painting& picture) {
  time += 0.1;
  mask = storedAs == vision::Orientation()
             ? masker.mask(picture.view(), time, options)
             : masker.mask(picture.storedAs(storedAs).view(), time, options);
}

std::array<int, 2> Studio::rangeUnder(const vision::Rect& box) const {
  const vision::Rect shown = box.grown(-2).clipped({0, 0, kWidth, kHeight});
  const vision::Rect part = storedAs.stored(shown.scaled(1.0 / kWidth, 1.0 / kHeight), 1, 1)
                                .scaled(mask.width, mask.height);
  std::array range = {256, -1};
  for (long y = std::lround(part.y); y < std::lround(part.bottom()); ++y) {
    for (long x = std::lround(part.x); x < std::lround(part.right()); ++x) {
      const int value = mask.pixels.at(y * mask.width + x);
      range = {std::min(range[0], value), std::max(range[1], value)};
    }
  }
  if (range[1] < 0) throw std::logic_error("the box holds no pixel of the mask");
  return range;
}

}  // namespace xbin::test
