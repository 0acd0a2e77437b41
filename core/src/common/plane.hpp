// A plane is a view of pixels in memory, together with the area that they cover in the coordinates
// of a job. This file also describes the formats of their samples.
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

/// The type of an image's samples, and the range to which results are clamped.
struct SampleFormat {
  Depth depth;
  int shift;  ///< This many low bits of an integer sample stay zero.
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

/// Holds a value for each channel. The fourth value also serves all further channels.
struct PerChannel {
  std::array<double, 4> values = {};

  static PerChannel all(double value) { return {{value, value, value, value}}; }
  double operator()(std::size_t channel) const { return values[std::min<std::size_t>(channel, 3)]; }
  /// Returns the values that an image of so many channels uses.
  std::span<const double> ofFirst(int channels) const {
    return std::span(values).first(std::min(channels, 4));
  }
};

/// Returns to - from in bytes. Unlike a difference of pointers, this is defined for rows of
/// different arrays too.
inline std::ptrdiff_t bytesBetween(const void* from, const void* to) {
  return static_cast<std::ptrdiff_t>(reinterpret_cast<std::uintptr_t>(to) -
                                     reinterpret_cast<std::uintptr_t>(from));
}

struct Plane {
  std::uint8_t* data = nullptr;  ///< This points at the area's top left sample.
  std::ptrdiff_t stride = 0;
  Area area = {};
  int channels = 1;
  SampleFormat format = formatOf(Depth::U8);
  /// This is 2 in a packed format such as YUY2, where every other byte belongs to another plane.
  int sampleStride = 1;

  std::ptrdiff_t pixelBytes() const {
    return static_cast<std::ptrdiff_t>(sizeOf(format.depth)) * sampleStride * channels;
  }
  std::size_t samplesIn(Range columns) const {
    return static_cast<std::size_t>(columns.size()) * channels;
  }
  /// Returns the bytes from the start of the first sample to the end of the last.
  std::size_t bytesIn(Range columns) const {
    return columns.size() * pixelBytes() - (sampleStride - 1);
  }
  std::uint8_t* at(int x, int y) const {
    return data + (y - area.rows.begin) * stride + (x - area.columns.begin) * pixelBytes();
  }
  /// Returns the distance in bytes at which a kernel prefetches the row that lies `rows` lower.
  /// That row need not exist, so the product is unsigned and cannot overflow.
  std::ptrdiff_t ahead(int rows) const {
    return static_cast<std::ptrdiff_t>(static_cast<std::size_t>(stride) * rows);
  }
  bool isAligned() const {
    return ((reinterpret_cast<std::uintptr_t>(data) | stride) & (sizeOf(format.depth) - 1)) == 0;
  }

  Plane cropped(const Area& part) const {
    return {at(part.columns.begin, part.rows.begin), stride, part, channels, format, sampleStride};
  }
  /// Returns the same pixels in coordinates whose 0, 0 is the top left corner of `origin`.
  Plane seenFrom(const Area& origin) const {
    Plane plane = *this;
    plane.area = area.moved(-origin.columns.begin, -origin.rows.begin);
    return plane;
  }
};

}  // namespace xbin
