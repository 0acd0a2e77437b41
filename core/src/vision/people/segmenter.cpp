// Prepares the segmenter's input, and scales its output bilinearly to the size of a crop.
#include "vision/people/segmenter.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "vision/sampler.hpp"

namespace xbin::vision::people {
namespace {

constexpr int kSegmenterSide = 256;
constexpr int kSegmenterPixels = kSegmenterSide * kSegmenterSide;

/// One output of a linear interpolation:
///
///     out = (in[before] * (256 - fraction) + in[before + 1] * fraction) / 256
struct LinearTap {
  int before;
  int fraction;
};

std::vector<LinearTap> linearTaps(int outputs, bool mirrored) {
  std::vector<LinearTap> taps(outputs);
  for (int i = 0; i < outputs; ++i) {
    const double at =
        std::clamp((i + 0.5) * kSegmenterSide / outputs - 0.5, 0.0, kSegmenterSide - 1.0);
    const int before = std::min(static_cast<int>(at), kSegmenterSide - 2);
    taps[i] = {before, static_cast<int>((at - before) * 256)};
  }
  if (mirrored) std::reverse(taps.begin(), taps.end());
  return taps;
}

/// The network loses hands in dim light. So a dark input is amplified, by at most kMostGain, until
/// a tenth of its values reach kBright.
void brighten(std::vector<float>& input) {
  constexpr float kBright = 0.75F;
  constexpr float kMostGain = 4;
  constexpr std::size_t kSampleStride = 211;
  std::vector<float> some;
  for (std::size_t i = 0; i < input.size(); i += kSampleStride) some.push_back(input[i]);
  const auto decile = some.end() - std::ssize(some) / 10;
  std::nth_element(some.begin(), decile, some.end());
  if (*decile >= kBright) return;
  const float gain = kBright / std::max(*decile, kBright / kMostGain);
  for (float& value : input) value = value * gain < 1 ? value * gain : 1;
}

void toBytes(const float* __restrict values, std::uint8_t* __restrict bytes) {
  for (int i = 0; i < kSegmenterPixels; ++i) {
    const float level = values[i] * 255 + 0.5F;
    const float positive = level > 0 ? level : 0;
    bytes[i] = static_cast<std::uint8_t>(static_cast<int>(positive < 255 ? positive : 255));
  }
}

void transposeSquare(GreyImage& image) {
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < y; ++x) std::swap(image.row(y)[x], image.row(x)[y]);
  }
}

void resizeOutput(const GreyImage& in, bool mirrorsX, bool mirrorsY, GreyImage& out) {
  const std::vector across = linearTaps(out.width, mirrorsX);
  const std::vector down = linearTaps(out.height, mirrorsY);
  std::array<std::uint16_t, kSegmenterSide> mixed = {};
  for (int y = 0; y < out.height; ++y) {
    const std::uint8_t* upper = in.row(down[y].before);
    const std::uint8_t* lower = in.row(down[y].before + 1);
    const int fraction = down[y].fraction;
    for (int x = 0; x < kSegmenterSide; ++x)
      mixed[x] = static_cast<std::uint16_t>(upper[x] * (256 - fraction) + lower[x] * fraction);
    std::transform(across.begin(), across.end(), out.row(y), [&](LinearTap tap) {
      const int sum =
          mixed[tap.before] * (256 - tap.fraction) + mixed[tap.before + 1] * tap.fraction;
      return static_cast<std::uint8_t>((sum + (1 << 15)) >> 16);
    });
  }
}

}  // namespace

void Segmenter::segment(const View& view, const Rect& area, GreyImage& out) {
  input_.resize(std::size_t{3} * kSegmenterPixels);
  sample(view.frame, area, view.orientation,
         Tensor::packedRgb(input_.data(), kSegmenterSide, kSegmenterSide));
  brighten(input_);
  const Outputs outputs = network_.run(input_, {1, kSegmenterSide, kSegmenterSide, 3});
  if (outputs.empty() || outputs[0].size() != kSegmenterPixels)
    throw std::runtime_error("the segmenter's mask is not of 256x256 pixels");

  if (output_.width != kSegmenterSide) output_ = GreyImage::black(kSegmenterSide, kSegmenterSide);
  toBytes(outputs[0].data(), output_.pixels.data());
  const Orientation back = view.orientation.inverse();
  if (back.transposes) transposeSquare(output_);
  resizeOutput(output_, back.mirrorsX, back.mirrorsY, out);
}

}  // namespace xbin::vision::people
