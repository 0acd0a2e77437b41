// Scales and converts a frame for a network. Each plane is scaled vertically first, where whole
// rows are summed in vectors, and the one resulting row is then scaled horizontally. So only the
// output's pixels are converted to red, green and blue.
#include "vision/sampler.hpp"

#include <array>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "common/range.hpp"
#include "vision/row_sums.hpp"

namespace xbin::vision {
namespace {

using video::Component;

/// The taps that scale one axis:
///
///     out[i] = the sum over k < count of weights[i * count + k] * sample[first[i] + k]
struct AxisTaps {
  int count = 0;
  std::vector<int> first;
  std::vector<float> weights;
  Range used;  ///< No output reads a sample outside this range.

  /// The outputs divide [begin, begin + length) evenly, on an axis that has `samples` in all. Each
  /// is a mean over at least `narrowest` samples.
  AxisTaps(double begin, double length, int outputs, int samples, double narrowest)
      : first(outputs), used{samples, 0} {
    const double stride = length / outputs;
    const double width = std::max(stride, narrowest);
    count = std::min(static_cast<int>(std::ceil(width)) + 1, samples);
    weights.resize(static_cast<std::size_t>(outputs) * count);
    const auto mirrored = [&](int index) {
      if (index >= 0 && index < samples) return index;
      const int position = floorMod(index, 2 * samples);
      return std::min(position, 2 * samples - 1 - position);
    };
    for (int i = 0; i < outputs; ++i) {
      const double low = begin + (i + 0.5) * stride - width / 2;
      const int from = static_cast<int>(std::floor(low));
      const int to = std::min(static_cast<int>(std::ceil(low + width)),
                              from + static_cast<int>(std::ceil(width)) + 1);
      first[i] = samples - count;
      for (int k = from; k < to; ++k) first[i] = std::min(first[i], mirrored(k));
      for (int k = from; k < to; ++k) {
        const double overlap = std::min(k + 1.0, low + width) - std::max(1.0 * k, low);
        weights[i * count + mirrored(k) - first[i]] += static_cast<float>(overlap / width);
      }
      used = used.joined({first[i], first[i] + count});
    }
  }
};

/// `Count` is the number of taps, or 0 if that is known only at run time.
template <int Count>
void sumHorizontally(const AxisTaps& taps, const float* row, std::ptrdiff_t stride,
                     float* __restrict out) {
  const int count = Count > 0 ? Count : taps.count;
  const float* weights = taps.weights.data();
  for (const int first : taps.first) {
    const float* samples = row + (first - taps.used.begin) * stride;
    float sum = weights[0] * samples[0];
#pragma GCC unroll 4
    for (int k = 1; k < count; ++k) sum += weights[k] * samples[k * stride];
    *out++ = sum;
    weights += count;
  }
}

/// Returns a component's index among Y, Cb, Cr or among R, G, B, or -1 if it is none of these.
int componentIndexOf(Component component) {
  constexpr std::array kSlots = {0, 1, 2, 0, 1, 2, -1, -1};
  return kSlots.at(static_cast<int>(component));
}

using ComponentRows = std::array<std::vector<float>, 3>;

class PlaneScaler {
 public:
  PlaneScaler(const video::Frame& frame, const video::FramePlane& plane, const Rect& area,
              int width, int height)
      : plane_(plane),
        is16Bit_(frame.bits > 8),
        pixelStride_(plane.channels * plane.sampleStride),
        horizontal_(area.x / plane.subsampleX, area.width / plane.subsampleX, width,
                    ceilDiv(frame.width, plane.subsampleX), 1),
        vertical_(area.y / plane.subsampleY, area.height / plane.subsampleY, height,
                  ceilDiv(frame.height, plane.subsampleY), frame.interlaced ? 2 : 1),
        sums_(horizontal_.used.size() * pixelStride_ - (plane.sampleStride - 1)) {}

  void scaleRow(int y, ComponentRows& rows) {
    sumVertically(y);
    constexpr std::array kUnrolled = {sumHorizontally<0>, sumHorizontally<1>, sumHorizontally<2>,
                                      sumHorizontally<3>, sumHorizontally<4>, sumHorizontally<5>};
    const auto sum = kUnrolled[horizontal_.count < std::ssize(kUnrolled) ? horizontal_.count : 0];
    for (int c = 0; c < plane_.channels; ++c) {
      if (const int slot = componentIndexOf(plane_.components[c]); slot >= 0)
        sum(horizontal_, &sums_[c * plane_.sampleStride], pixelStride_, rows[slot].data());
    }
  }

 private:
  void sumVertically(int y) {
    std::span weights(&vertical_.weights[y * vertical_.count], vertical_.count);
    while (weights.size() > 1 && weights.back() == 0) weights = weights.first(weights.size() - 1);
    const std::ptrdiff_t offset = horizontal_.used.begin * pixelStride_ * (is16Bit_ ? 2 : 1);
    sumRows(plane_.data + vertical_.first[y] * plane_.stride + offset, plane_.stride, is16Bit_,
            weights, sums_);
  }

  video::FramePlane plane_;
  bool is16Bit_;
  int pixelStride_;
  AxisTaps horizontal_;
  AxisTaps vertical_;
  std::vector<float> sums_;
};

bool holds(const video::FramePlane& plane, Component component) {
  const auto end = plane.components.begin() + plane.channels;
  return std::find(plane.components.begin(), end, component) != end;
}

bool holds(const video::Frame& frame, Component component) {
  return std::any_of(frame.planes.begin(), frame.planes.begin() + frame.planeCount,
                     [&](const video::FramePlane& plane) { return holds(plane, component); });
}

/// The coefficients that make one output channel from the three components a, b and c:
///
///     out = mix[0] * a + mix[1] * b + mix[2] * c + mix[3]
using ColourMix = std::array<float, 4>;

ColourMix colourMixOf(const video::Frame& frame, const Tensor& out, int channel) {
  const double level = 1 << (frame.bits - 8 + frame.shift);
  const double top = ((1 << frame.bits) - 1) << frame.shift;
  const double black = frame.fullRange ? 0 : 16 * level;
  const double gain = out.white / (frame.fullRange ? top : 219 * level);
  const double kg = 1 - frame.kr - frame.kb;
  std::array<double, 4> mix = {gain, 0, 0, -black * gain};
  if (holds(frame, Component::Red)) {
    const std::array luma = {frame.kr, kg, frame.kb};
    for (int c = 0; c < 3; ++c) mix[c] = gain * (out.channels == 1 ? luma[c] : c == channel);
  } else if (out.channels == 3 && holds(frame, Component::Cb)) {
    const double chromaGain = out.white / (frame.fullRange ? top : 224 * level);
    const double blue = (2 - 2 * frame.kb) * chromaGain;
    const double red = (2 - 2 * frame.kr) * chromaGain;
    mix[1] = std::array{0.0, -blue * frame.kb / kg, blue}[channel];
    mix[2] = std::array{red, -red * frame.kr / kg, 0.0}[channel];
    mix[3] -= 128 * level * (mix[1] + mix[2]);
  }
  ColourMix result;
  std::copy(mix.begin(), mix.end(), result.begin());
  return result;
}

void writeMixed(const ComponentRows& rows, ColourMix mix, float white, float* __restrict out,
                std::ptrdiff_t stride) {
  const auto write = [&](auto knownStride) {
    const float* a = rows[0].data();
    const float* b = rows[1].data();
    const float* c = rows[2].data();
    for (std::ptrdiff_t x = 0, width = std::ssize(rows[0]); x < width; ++x) {
      const float value = mix[0] * a[x] + mix[1] * b[x] + mix[2] * c[x] + mix[3];
      const float positive = value > 0 ? value : 0;
      out[x * knownStride] = positive < white ? positive : white;
    }
  };
  stride == 1 ? write(std::integral_constant<int, 1>()) : write(stride);
}

/// Returns a view of the same memory, addressed by the stored frame's rows and columns.
Tensor asStored(Tensor tensor, Orientation orientation) {
  const auto mirror = [&](std::ptrdiff_t& stride, int size) {
    tensor.data += stride * (size - 1);
    stride = -stride;
  };
  if (orientation.mirrorsX) mirror(tensor.columnStride, tensor.width);
  if (orientation.mirrorsY) mirror(tensor.rowStride, tensor.height);
  if (orientation.transposes) {
    std::swap(tensor.columnStride, tensor.rowStride);
    std::swap(tensor.width, tensor.height);
  }
  return tensor;
}

}  // namespace

void sample(const video::Frame& frame, const Rect& area, Orientation orientation,
            const Tensor& out) {
  const Tensor stored = asStored(out, orientation);
  std::vector<PlaneScaler> scalers;
  for (int i = 0; i < frame.planeCount; ++i) {
    const video::FramePlane& plane = frame.planes[i];
    const bool isChroma = holds(plane, Component::Cb) || holds(plane, Component::Cr);
    const bool isAlpha = plane.channels == 1 && holds(plane, Component::Alpha);
    if (holds(plane, Component::Luma) || (isChroma ? out.channels == 3 : !isAlpha))
      scalers.emplace_back(frame, plane, area, stored.width, stored.height);
  }
  std::array<ColourMix, 3> mixes = {};
  for (int c = 0; c < out.channels; ++c) mixes[c] = colourMixOf(frame, out, c);
  ComponentRows rows;
  rows.fill(std::vector<float>(stored.width));
  for (int y = 0; y < stored.height; ++y) {
    for (PlaneScaler& scaler : scalers) scaler.scaleRow(y, rows);
    for (int c = 0; c < out.channels; ++c) {
      writeMixed(rows, mixes[c], out.white,
                 stored.data + y * stored.rowStride + c * out.channelStride, stored.columnStride);
    }
  }
}

}  // namespace xbin::vision
