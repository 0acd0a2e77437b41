// Pixels in memory, placed in the coordinates of a job.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

#include <xbinomial/image.hpp>

#include "common/range.hpp"

namespace xbin {

inline int sizeOf(Depth depth) {
  static constexpr std::array kSizes = {1, 2, 2, 4, 8};
  return kSizes[static_cast<int>(depth)];
}
inline bool isInteger(Depth depth) { return depth != Depth::F32 && depth != Depth::F64; }

/// How integer samples are stored.
struct SampleFormat {
  Depth depth;
  int shift;  ///< Low bits that stay zero.
  double lowest;
  double highest;
};

inline SampleFormat formatOf(Depth depth) {
  constexpr double kEndless = std::numeric_limits<double>::infinity();
  if (depth == Depth::U8) return {depth, 0, 0, 255};
  if (depth == Depth::U16) return {depth, 0, 0, 65535};
  if (depth == Depth::S16) return {depth, 0, -32768, 32767};
  return {depth, 0, -kEndless, kEndless};
}

/// A value for each channel. The fourth serves all further ones.
struct PerChannel {
  std::array<double, 4> values = {};

  static PerChannel all(double value) { return {{value, value, value, value}}; }
  double operator()(std::size_t channel) const { return values[std::min<std::size_t>(channel, 3)]; }
  /// The values that serve so many channels.
  std::span<const double> ofFirst(int channels) const {
    return std::span(values).first(std::min(channels, 4));
  }
};

/// Unlike a difference of pointers, this is defined for rows of different arrays too.
inline std::ptrdiff_t bytesBetween(const void* from, const void* to) {
  return static_cast<std::ptrdiff_t>(reinterpret_cast<std::uintptr_t>(to) -
                                     reinterpret_cast<std::uintptr_t>(from));
}

struct Plane {
  std::uint8_t* data = nullptr;  ///< The area's first sample.
  std::ptrdiff_t stride = 0;
  Area area = {};
  int channels = 1;
  SampleFormat format = formatOf(Depth::U8);
  int sampleStride = 1;  ///< 2 if every other byte belongs to another plane.

  std::ptrdiff_t pixelBytes() const {
    return static_cast<std::ptrdiff_t>(sizeOf(format.depth)) * sampleStride * channels;
  }
  std::size_t samplesIn(Range columns) const {
    return static_cast<std::size_t>(columns.size()) * channels;
  }
  /// From the first sample to the end of the last.
  std::size_t bytesIn(Range columns) const {
    return columns.size() * pixelBytes() - (sampleStride - 1);
  }
  std::uint8_t* at(int x, int y) const {
    return data + (y - area.rows.begin) * stride + (x - area.columns.begin) * pixelBytes();
  }
  bool isAligned() const {
    return ((reinterpret_cast<std::uintptr_t>(data) | stride) & (sizeOf(format.depth) - 1)) == 0;
  }

  Plane cropped(const Area& part) const {
    return {at(part.columns.begin, part.rows.begin), stride, part, channels, format, sampleStride};
  }
  /// The same memory, in coordinates that begin at the corner of `origin`.
  Plane seenFrom(const Area& origin) const {
    Plane plane = *this;
    plane.area = area.moved(-origin.columns.begin, -origin.rows.begin);
    return plane;
  }
};

}  // namespace xbin
