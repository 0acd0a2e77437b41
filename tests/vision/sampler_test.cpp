// These tests compare the sampler with a plain reference, on random frames of every kind of layout.
#include "vision/sampler.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <cstring>
#include <optional>
#include <random>
#include <string>
#include <vector>

namespace xbin::test {
namespace {

using video::Component;
using vision::Orientation;
using vision::Rect;
using vision::Tensor;

struct SampledLayout {
  std::vector<std::string> planes;  ///< Each plane has a letter for each component.
  int subsampleX = 1;
  int subsampleY = 1;
  int bits = 8;
  int shift = 0;
  int sampleStride = 1;
};

const std::vector<SampledLayout> kSampledLayouts = {
    {{"Y", "U", "V"}, 2, 2},
    {{"Y", "V", "U", "A"}, 2, 1, 10},
    {{"Y", "VU"}, 2, 2},
    {{"Y", "UV"}, 2, 2, 10, 6},
    {{"Y", "UV"}, 2, 1, 8, 0, 2},
    {{"AYUV"}},
    {{"VUYA"}, 1, 1, 16},
    {{"BGR"}},
    {{"xRGB"}},
    {{"RGBA"}, 1, 1, 16},
    {{"G", "B", "R"}, 1, 1, 12},
    {{"Y"}},
    {{"YA"}},
    {{"Y"}, 1, 1, 16},
};

/// This frame has random samples, in memory that ends with the last of them.
class NoiseFrame {
 public:
  NoiseFrame(const SampledLayout& layout, std::mt19937& random) : layout_(layout) {
    frame.width = 1 + random() % 40;
    frame.height = 1 + random() % 40;
    frame.bits = layout.bits;
    frame.shift = layout.shift;
    frame.interlaced = random() % 4 == 0;
    frame.fullRange = random() % 2 == 0;
    if (random() % 2 == 0) std::tie(frame.kr, frame.kb) = std::pair(0.2126, 0.0722);
    for (const std::string& letters : layout.planes) addPlane(letters, random);
  }

  /// Returns red, green, blue and luma, from 0 to 1, over a rectangle.
  std::array<double, 4> colourOver(const Rect& area) const {
    const double level = std::pow(2, frame.bits - 8);
    const double top = std::pow(2, frame.bits) - 1;
    const auto light = [&](char letter) {
      const double value = *meanOver(area, letter);
      return frame.fullRange ? value / top : (value / level - 16) / 219;
    };
    const auto chroma = [&](char letter) {
      const double value = meanOver(area, letter).value_or(128 * level) - 128 * level;
      return value / (frame.fullRange ? top : 224 * level);
    };
    const double kg = 1 - frame.kr - frame.kb;
    if (meanOver(area, 'R')) {
      return {light('R'), light('G'), light('B'),
              frame.kr * light('R') + kg * light('G') + frame.kb * light('B')};
    }
    const double luma = light('Y');
    const double red = luma + 2 * (1 - frame.kr) * chroma('V');
    const double blue = luma + 2 * (1 - frame.kb) * chroma('U');
    return {red, (luma - frame.kr * red - frame.kb * blue) / kg, blue, luma};
  }

  video::Frame frame;

 private:
  static int sizeOf(int pixels, int subsample) { return (pixels + subsample - 1) / subsample; }

  void addPlane(const std::string& letters, std::mt19937& random) {
    video::FramePlane& plane = frame.planes[frame.planeCount++];
    plane.channels = static_cast<int>(letters.size());
    for (int c = 0; c < plane.channels; ++c)
      plane.components[c] = static_cast<Component>(std::string("YUVRGBAx").find(letters[c]));
    plane.sampleStride = layout_.sampleStride;
    if (letters.find_first_not_of("UV") == std::string::npos) {
      plane.subsampleX = layout_.subsampleX;
      plane.subsampleY = layout_.subsampleY;
    }
    const int bytes = frame.bits > 8 ? 2 : 1;
    const int rows = sizeOf(frame.height, plane.subsampleY);
    const int used =
        (sizeOf(frame.width, plane.subsampleX) * plane.channels - 1) * plane.sampleStride + 1;
    plane.stride = bytes * (used + static_cast<int>(random() % 5));
    auto& memory = memory_.emplace_back((rows - 1) * plane.stride + bytes * used);
    for (std::size_t i = 0; i < memory.size(); i += bytes) {
      const std::uint16_t value = random() % (1 << frame.bits) << frame.shift;
      std::memcpy(&memory[i], &value, bytes);
    }
    plane.data = memory.data();
    if (random() % 3 == 0) {
      plane.data += (rows - 1) * plane.stride;
      plane.stride = -plane.stride;
    }
  }

  static int reflected(int index, int size) {
    while (index < 0 || index >= size) index = index < 0 ? -1 - index : 2 * size - 1 - index;
    return index;
  }

  std::optional<double> meanOver(const Rect& pixels, char letter) const {
    for (int p = 0; p < frame.planeCount; ++p) {
      const std::size_t channel = layout_.planes[p].find(letter);
      if (channel == std::string::npos) continue;
      const video::FramePlane& plane = frame.planes[p];
      const Rect exact = pixels.scaled(1.0 / plane.subsampleX, 1.0 / plane.subsampleY);
      const Rect area = Rect::around(exact.centreX(), exact.centreY(), std::max(exact.width, 1.0),
                                     std::max(exact.height, frame.interlaced ? 2.0 : 1.0));
      double sum = 0;
      for (int y = std::floor(area.y); y < area.bottom(); ++y) {
        for (int x = std::floor(area.x); x < area.right(); ++x) {
          const int column = reflected(x, sizeOf(frame.width, plane.subsampleX));
          const int row = reflected(y, sizeOf(frame.height, plane.subsampleY));
          const int bytes = frame.bits > 8 ? 2 : 1;
          const std::size_t index = (column * plane.channels + channel) * plane.sampleStride;
          std::uint16_t value = 0;
          std::memcpy(&value, plane.data + row * plane.stride + index * bytes, bytes);
          sum += (value >> frame.shift) * area.clipped({1.0 * x, 1.0 * y, 1, 1}).area();
        }
      }
      return sum / area.area();
    }
    return {};
  }

  SampledLayout layout_;
  std::vector<std::vector<std::uint8_t>> memory_;
};

Orientation orientationNumber(unsigned bits) {
  return {(bits & 1) != 0, (bits & 2) != 0, (bits & 4) != 0};
}

TEST(Sampler, GivesTheMeanOverEachPixelsArea) {
  std::mt19937 random(1);
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  for (std::size_t trial = 0; trial < 60 * kSampledLayouts.size(); ++trial) {
    const NoiseFrame noise(kSampledLayouts[trial % kSampledLayouts.size()], random);
    const Rect area =
        trial % 5 == 0 ? Rect{0, 0, 1.0 * noise.frame.width, 1.0 * noise.frame.height}
                       : Rect{between(-30, 30), between(-30, 30), between(1, 60), between(1, 60)};
    const Orientation orientation = orientationNumber(random());
    const int width = 1 + random() % 20;
    const int height = 1 + random() % 20;
    const int kind = random() % 3;
    std::vector<float> values(width * height * (kind == 2 ? 1 : 3), NAN);
    const auto tensorOf = std::array{Tensor::planarBgr, Tensor::packedRgb, Tensor::grey}[kind];
    sample(noise.frame, area, orientation, tensorOf(values.data(), width, height));

    for (int i = 0; i < width * height; ++i) {
      const int x = i % width;
      const int y = i / width;
      const Rect fraction =
          orientation.stored({1.0 * x / width, 1.0 * y / height, 1.0 / width, 1.0 / height}, 1, 1);
      const std::array colour =
          noise.colourOver(fraction.scaled(area.width, area.height).moved(area.x, area.y));
      for (int c = 0; c < 3; ++c) {
        const double got = kind == 0   ? values[(2 - c) * width * height + i] / 255
                           : kind == 1 ? values[3 * i + c]
                                       : values[i] / 255;
        ASSERT_NEAR(got, std::clamp(colour[kind == 2 ? 3 : c], 0.0, 1.0), 1e-5) << trial;
      }
    }
  }
}

TEST(Sampler, RotatesClockwiseAndWritesOnlyItsPart) {
  std::array<std::uint8_t, 6> pixels = {1, 2, 3, 4, 5, 6};
  const video::Frame frame = {
      .width = 3, .height = 2, .planeCount = 1, .planes = {{{pixels.data(), 3}}}};
  std::vector<float> values(12);
  sample(frame, {0, 0, 3, 2}, Orientation().rotated(),
         Tensor::grey(values.data(), 3, 4).part(1, 1, 2, 3));
  EXPECT_EQ(values, (std::vector<float>{0, 0, 0, 0, 4, 1, 0, 5, 2, 0, 6, 3}));
}

TEST(Orientation, MapsBothWaysAndRotatesWhatIsShown) {
  const Rect part = {1, 2, 3, 5};
  for (unsigned bits = 0; bits < 8; ++bits) {
    const Orientation orientation = orientationNumber(bits);
    const double width = orientation.transposes ? 20 : 30;
    const double height = orientation.transposes ? 30 : 20;
    const Rect shown = orientation.upright(part, 30, 20);
    EXPECT_EQ(orientation.stored(shown, width, height), part) << bits;
    EXPECT_EQ(orientation.rotated().upright(part, 30, 20),
              (Rect{height - shown.bottom(), shown.x, shown.height, shown.width}))
        << bits;
  }
}

}  // namespace
}  // namespace xbin::test
