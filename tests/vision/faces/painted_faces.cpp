// This file paints the tests' faces, and finds them again by their colours.
#include "vision/faces/painted_faces.hpp"

#include <cmath>
#include <optional>
#include <stdexcept>

namespace xbin::test {
namespace {

using vision::Rect;

constexpr int kDogsGreen = 20;
constexpr int kLeafsGreen = 40;

double cloudSample(int seed, int x, int y) {
  std::uint32_t hash = seed * 0x9E3779B9U + x * 0x85EBCA6BU + y * 0xC2B2AE35U;
  hash = (hash ^ hash >> 15) * 0x2C1B3C6DU;
  return 60 + (hash ^ hash >> 13) % 140;
}

/// This finds the connected components of coloured pixels in a network's input.
class ColouredPatches {
 public:
  ColouredPatches(std::span<const float> input, int width, int height)
      : blue_(input.data()),
        green_(blue_ + width * height),
        red_(green_ + width * height),
        width_(width),
        isLeft_(width * height) {
    for (int i = 0; i < width * height; ++i)
      isLeft_[i] = red_[i] + blue_[i] > 2.2F * green_[i] + 30;
  }

  /// Removes the component at this pixel, and returns it if it is a face.
  std::optional<vision::Face> takeFaceAt(int first) {
    if (!isLeft_[first]) return {};
    const std::vector patch = take(first);
    Rect box;
    double brightest = 0;
    double leastGreen = 255;
    for (const int i : patch) {
      const int row = i / width_;
      box = box.joined({1.0 * (i % width_), 1.0 * row, 1, 1});
      brightest = std::max<double>(brightest, red_[i]);
      leastGreen = std::min<double>(leastGreen, green_[i]);
    }
    double upright = 0;
    for (const int i : patch) {
      const int row = i / width_;
      upright += (red_[i] > blue_[i]) == (row < box.centreY());
    }
    if (leastGreen > kLeafsGreen - 1 && upright >= 0.8 * patch.size())
      return vision::Face{box, 0, box.width > 70 && box.width < 90 ? 0.7 : 0.15};
    const double widest = leastGreen > kDogsGreen - 1 ? 64 : 400;
    if (upright < 0.8 * patch.size() || box.width < 8 || box.width > widest) return {};
    return vision::Face{box, 0, brightest / 255};
  }

 private:
  std::vector<int> take(int first) {
    std::vector patch = {first};
    isLeft_[first] = false;
    for (std::size_t done = 0; done < patch.size(); ++done) {
      const int i = patch[done];
      for (const int next :
           {i % width_ > 0 ? i - 1 : i, (i + 1) % width_ > 0 ? i + 1 : i, i - width_, i + width_}) {
        if (next < 0 || next >= std::ssize(isLeft_) || !isLeft_[next]) continue;
        isLeft_[next] = false;
        patch.push_back(next);
      }
    }
    return patch;
  }

  const float* blue_;
  const float* green_;
  const float* red_;
  int width_;
  std::vector<std::uint8_t> isLeft_;
};

}  // namespace

Painting::Painting(int width, int height)
    : width_(width), height_(height), pixels_(std::size_t{3} * width * height, 128) {}

void Painting::paintClouds(int seed, const Rect& shown) {
  constexpr double kCloudSampleDistance = 14;
  std::uint8_t* pixel = pixels_.data();
  for (int y = 0; y < height_; ++y) {
    const double v = (shown.y + (y + 0.5) * shown.height / height_) / kCloudSampleDistance;
    const int top = static_cast<int>(std::floor(v));
    const auto column = [&](int x) {
      return cloudSample(seed, x, top) * (top + 1 - v) + cloudSample(seed, x, top + 1) * (v - top);
    };
    for (int x = 0; x < width_; ++x, pixel += 3) {
      const double u = (shown.x + (x + 0.5) * shown.width / width_) / kCloudSampleDistance;
      const int left = static_cast<int>(std::floor(u));
      std::fill_n(pixel, 3, column(left) * (left + 1 - u) + column(left + 1) * (u - left));
    }
  }
}

void Painting::fill(const Rect& box, int red, int green, int blue) {
  const Rect part = box.clipped(view().bounds());
  for (long y = std::lround(part.y); y < std::lround(part.bottom()); ++y) {
    for (long x = std::lround(part.x); x < std::lround(part.right()); ++x) {
      std::uint8_t* pixel = &pixels_[3 * (y * width_ + x)];
      pixel[0] = red;
      pixel[1] = green;
      pixel[2] = blue;
    }
  }
}

void Painting::paintFace(const Rect& box, double brightness) {
  fill(box, 0, 0, 255 * brightness);
  fill({box.x, box.y, box.width, box.height / 2}, 255 * brightness, 0, 0);
}

void Painting::paintDog(const Rect& box, double brightness) {
  fill(box, 0, kDogsGreen, 255 * brightness);
  fill({box.x, box.y, box.width, box.height / 2}, 255 * brightness, kDogsGreen, 0);
}

void Painting::paintLeaf(const Rect& box) {
  fill(box, 0, kLeafsGreen, 255);
  fill({box.x, box.y, box.width, box.height / 2}, 255, kLeafsGreen, 0);
}

void Painting::brighten(double factor) {
  for (std::uint8_t& value : pixels_) value = std::min(value * factor, 255.0);
}

Painting Painting::storedAs(vision::Orientation orientation) const {
  Painting stored = orientation.transposes ? Painting(height_, width_) : Painting(width_, height_);
  for (int y = 0; y < height_; ++y) {
    for (int x = 0; x < width_; ++x) {
      const std::uint8_t* pixel = &pixels_[3 * (y * width_ + x)];
      const Rect place = orientation.stored({1.0 * x, 1.0 * y, 1, 1}, width_, height_);
      std::copy_n(pixel, 3, &stored.pixels_[3 * (place.y * stored.width_ + place.x)]);
    }
  }
  return stored;
}

vision::View Painting::view(vision::Orientation tag) const {
  using video::Component;
  const video::FramePlane plane = {const_cast<std::uint8_t*>(pixels_.data()),
                                   3 * width_,
                                   3,
                                   {Component::Red, Component::Green, Component::Blue}};
  return {{.width = width_, .height = height_, .planeCount = 1, .planes = {plane}}, tag};
}

vision::Outputs PaintedFaceNetwork::run(std::span<const float> input, const vision::Shape& shape) {
  const int height = shape[2];
  const int width = shape[3];
  if (fails) throw std::runtime_error("the network has failed");
  if (width % 32 != 0 || height % 32 != 0 || std::ssize(input) != 3 * width * height)
    throw std::logic_error("YuNet cannot take this shape");
  pixels += width * height;
  largestInput = std::max<std::int64_t>(largestInput, width * height);
  for (int i = 0; i < 12; ++i)
    outputs_[i].assign((width * height >> (6 + i / 4 * 2)) * std::array{1, 1, 4, 10}[i % 4], 0);
  ColouredPatches patches(input, width, height);
  for (int i = 0; i < width * height; ++i) {
    const std::optional face = patches.takeFaceAt(i);
    if (!face) continue;
    const int column = static_cast<int>(face->centreX() / 8);
    const int row = static_cast<int>(face->centreY() / 8);
    const int cell = row * (width / 8) + column;
    outputs_[0][cell] = outputs_[1][cell] = face->score;
    const std::array box = {face->centreX() / 8 - column, face->centreY() / 8 - row,
                            std::log(face->width / 8), std::log(face->height / 8)};
    std::copy(box.begin(), box.end(), &outputs_[2][4 * cell]);
  }
  return {outputs_.begin(), outputs_.end()};
}

bool covers(const vision::Faces& faces, const Rect& box, const Rect& frame) {
  const Rect shown = box.clipped(frame);
  return shown.empty() || std::any_of(faces.begin(), faces.end(), [&](const Rect& face) {
           return Rect::around(face.centreX(), face.centreY(), 1.4 * face.width, 1.4 * face.height)
               .encloses(shown);
         });
}

}  // namespace xbin::test
