// A progressive frame or one field, as planes that jobs can take.
#pragma once

#include <optional>
#include <span>

#include "common/arena.hpp"
#include "common/plane.hpp"
#include "video/frame.hpp"

namespace xbin::video {

/// Its areas are in its own full-resolution pixels, and begin on a whole chroma sample.
class Picture {
 public:
  /// `field` is 0 or 1 for an interlaced frame, else 0. The frame must outlive the picture.
  Picture(const Frame& frame, int field);

  const Frame& frame() const { return *frame_; }
  const Area& area() const { return area_; }
  int planeCount() const { return frame_->planeCount; }
  /// May be empty in the second field of a very short frame.
  const Plane& plane(int index) const { return planes_[index]; }
  std::span<const Component> components(int index) const;
  /// Pixels of the picture across and down one pixel of the plane.
  std::array<int, 2> factors(int index) const;

  /// Frame rows to one row of the picture.
  int rowSpacing() const { return frame_->interlaced ? 2 : 1; }
  int frameRowOf(int y) const { return y * rowSpacing() + field_; }
  /// The picture's rows among some of the frame's.
  Range rowsOf(Range frameRows) const {
    return {ceilDiv(frameRows.begin - field_, rowSpacing()),
            ceilDiv(frameRows.end - field_, rowSpacing())};
  }
  /// The picture's rows of a plane that has the frame's size.
  Plane ownRowsOf(Plane plane) const {
    plane.data += field_ * plane.stride;
    plane.stride *= rowSpacing();
    plane.area = area_;
    return plane;
  }
  /// The picture's part of an area of the frame, grown to whole chroma samples.
  Area partOf(const Area& ofFrame) const;

  /// The pixels of a plane that an area covers.
  Area inPlane(int index, const Area& area) const;
  /// A part of the picture, in coordinates that begin at its own corner.
  Picture cropped(const Area& part) const;
  /// A picture of the same layout in scratch memory.
  Picture blank(Arena& arena) const;
  void copyTo(const Picture& other, const Area& part) const;

  /// Values are as they are stored, with the unused low bits. Floats count up to 1.
  double highest() const;
  /// A component's value in black.
  double black(Component component) const;
  /// From black to white, or across the whole of a chroma component.
  double range(Component component) const;

 private:
  int fromEightBits(int level) const { return level << (frame_->bits + frame_->shift - 8); }

  const Frame* frame_;
  int field_;
  Area area_;
  std::array<Plane, 4> planes_;
};

inline bool isChroma(Component component) {
  return component == Component::Cb || component == Component::Cr;
}
inline bool isColor(Component component) {
  return component != Component::Alpha && component != Component::Padding;
}

/// A plane of one channel in scratch memory.
Plane scratchPlane(Arena& arena, const Area& area, Depth depth);

}  // namespace xbin::video
