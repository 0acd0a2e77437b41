// Maps the rows and areas of a frame to those of its fields and its subsampled planes.
#include "video/picture.hpp"

#include "streams/memory.hpp"

namespace xbin::video {
namespace {

Range onGrid(Range range, int grid) {
  return {floorDiv(range.begin, grid) * grid, ceilDiv(range.end, grid) * grid};
}

std::array<int, 2> coarsestFactors(const Frame& frame) {
  std::array<int, 2> factors = {1, 1};
  for (const FramePlane& plane : std::span(frame.planes).first(frame.planeCount)) {
    factors = {std::max(factors[0], plane.subsampleX), std::max(factors[1], plane.subsampleY)};
  }
  return factors;
}

std::span<const Component> componentsOf(const FramePlane& plane) {
  return std::span(plane.components).first(std::min(plane.channels, 4));
}

}  // namespace

Picture::Picture(const Frame& frame, int field)
    : frame_(&frame), field_(field), area_{{0, frame.width}, {0, 0}} {
  const auto ownRows = [&](int rows) { return Range{0, ceilDiv(rows - field, rowSpacing())}; };
  area_.rows = ownRows(frame.height);
  const SampleFormat format =
      frame.otherDepth
          ? formatOf(*frame.otherDepth)
          : SampleFormat{frame.bits > 8 ? Depth::U16 : Depth::U8, frame.shift, 0, highest()};
  for (int i = 0; i < frame.planeCount; ++i) {
    const FramePlane& plane = frame.planes[i];
    const Range stored =
        ownRows(ceilDiv(frame.height, plane.subsampleY) + (plane.hasSpareRow ? 1 : 0));
    planes_[i] = {plane.data + field * plane.stride,
                  plane.stride * rowSpacing(),
                  {coarsened(area_.columns, plane.subsampleX),
                   coarsened(area_.rows, plane.subsampleY).clipped(stored)},
                  plane.channels,
                  format,
                  plane.sampleStride};
  }
}

std::span<const Component> Picture::components(int index) const {
  return componentsOf(frame_->planes[index]);
}

std::array<int, 2> Picture::factors(int index) const {
  return {frame_->planes[index].subsampleX, frame_->planes[index].subsampleY};
}

Area Picture::partOf(const Area& ofFrame) const {
  const Range rows = rowsOf(ofFrame.rows);
  if (ofFrame.columns.empty() || rows.empty()) return {};
  const auto [across, down] = coarsestFactors(*frame_);
  return Area{onGrid(ofFrame.columns, across), onGrid(rows, down)}.clipped(area_);
}

Area Picture::inPlane(int index, const Area& area) const {
  const auto [across, down] = factors(index);
  return Area{coarsened(area.columns, across), coarsened(area.rows, down)}.clipped(
      planes_[index].area);
}

Picture Picture::cropped(const Area& part) const {
  Picture picture = *this;
  picture.area_ = part.moved(-part.columns.begin, -part.rows.begin);
  for (int i = 0; i < planeCount(); ++i) {
    picture.planes_[i] = planes_[i].cropped(inPlane(i, part)).seenFrom(inPlane(i, part));
  }
  return picture;
}

Picture Picture::blank(Arena& arena) const {
  Picture picture = *this;
  for (int i = 0; i < planeCount(); ++i) picture.planes_[i] = blankLike(arena, planes_[i]);
  return picture;
}

void Picture::copyTo(const Picture& other, const Area& part) const {
  for (int i = 0; i < planeCount(); ++i) {
    copyPixels(planes_[i], other.planes_[i].cropped(inPlane(i, part)));
  }
}

double Picture::highest() const {
  if (!frame_->otherDepth) return ((1 << frame_->bits) - 1) << frame_->shift;
  return isInteger(*frame_->otherDepth) ? formatOf(*frame_->otherDepth).highest : 1;
}

double Picture::black(Component component) const {
  if (isChroma(component)) return fromEightBits(128);
  return frame_->fullRange || !isColor(component) ? 0 : fromEightBits(16);
}

double Picture::range(Component component) const {
  if (frame_->fullRange || !isColor(component)) return highest();
  return fromEightBits(isChroma(component) ? 224 : 219);
}

std::array<int, 2> chromaAlignmentOf(const Frame& frame) {
  const auto [across, down] = coarsestFactors(frame);
  // A field's chroma row serves two of its own rows, which are four of the frame's.
  return {across, frame.interlaced && down > 1 ? 2 * down : down};
}

bool has(const Frame& frame, Component component) {
  const std::span planes = std::span(frame.planes).first(frame.planeCount);
  return std::any_of(planes.begin(), planes.end(), [&](const FramePlane& plane) {
    const std::span components = componentsOf(plane);
    return std::count(components.begin(), components.end(), component) > 0;
  });
}

Plane scratchPlane(Arena& arena, const Area& area, Depth depth) {
  return blankLike(arena, {.area = area, .format = formatOf(depth)});
}

}  // namespace xbin::video
