// Implements the overlap tests, copies and fills of whole planes.
#include "streams/memory.hpp"

#include <cstring>

#include "streams/pixels.hpp"

namespace xbin {
namespace {

std::pair<std::uintptr_t, std::uintptr_t> addressesOf(const Plane& plane) {
  const auto top = reinterpret_cast<std::uintptr_t>(plane.data);
  const auto bottom = top + (plane.area.rows.size() - 1) * plane.stride;
  return {std::min(top, bottom), std::max(top, bottom) + plane.bytesIn(plane.area.columns)};
}

}  // namespace

bool overlaps(const Plane& plane, std::span<const Plane> others) {
  const auto own = addressesOf(plane);
  return std::any_of(others.begin(), others.end(), [&](const Plane& other) {
    const auto theirs = addressesOf(other);
    return own.first < theirs.second && theirs.first < own.second;
  });
}

bool coincides(const Plane& whole, const Plane& part) {
  return part.area.clipped(whole.area) == part.area && whole.stride == part.stride &&
         whole.pixelBytes() == part.pixelBytes() && whole.cropped(part.area).data == part.data;
}

void copyPixels(const Plane& from, const Plane& to) {
  if (coincides(from, to)) return;
  const Range columns = to.area.columns;
  const Range rows = to.area.rows;
  if (to.sampleStride == 1) {
    for (int y = rows.begin; y < rows.end; ++y)
      std::memcpy(to.at(columns.begin, y), from.at(columns.begin, y), to.bytesIn(columns));
    return;
  }
  constexpr int kChunk = 4096;
  std::array<Fixed, kChunk + kVectorLanes<Fixed>> samples;
  forEachBlock({0, static_cast<int>(to.samplesIn(columns))}, kChunk, [&](Range chunk) {
    const std::ptrdiff_t offset = std::ptrdiff_t{chunk.begin} * to.sampleStride;
    for (int y = rows.begin; y < rows.end; ++y) {
      // A source whose stride is zero repeats one row, which is read only once.
      if (y == rows.begin || from.stride != 0) {
        byteKernels().widen(from.at(columns.begin, y) + offset, to.sampleStride, samples.data(),
                            chunk.size(), to.stride);
      }
      byteKernels().narrow(samples.data(), to.at(columns.begin, y) + offset, to.sampleStride,
                           chunk.size(), to.stride);
    }
  });
}

Plane flatLike(Arena& arena, const Plane& plane, const PerChannel& values) {
  Plane row = plane;
  row.stride = 0;
  const std::size_t length = plane.samplesIn(plane.area.columns) * plane.sampleStride;
  const auto valueOf = [&](int sample) { return values(sample / plane.sampleStride); };
  row.data = arena.row<std::uint8_t>(length * sizeOf(plane.format.depth));
  realKernels<double>().store(
      patternRow<double>(arena, length, plane.channels * plane.sampleStride, valueOf), plane.format,
      row.data, length, 0);
  return row;
}

void fillPixels(Arena& arena, const Plane& plane, const PerChannel& values) {
  copyPixels(flatLike(arena, plane, values), plane);
}

Plane blankLike(Arena& arena, Plane plane) {
  plane.stride = static_cast<std::ptrdiff_t>(Arena::pitch<char>(plane.bytesIn(plane.area.columns)));
  plane.data = arena.array<std::uint8_t>(std::int64_t{plane.stride} * plane.area.rows.size());
  return plane;
}

Plane copyOf(Arena& arena, const Plane& plane) {
  const Plane copy = blankLike(arena, plane);
  copyPixels(plane, copy);
  return copy;
}

}  // namespace xbin
