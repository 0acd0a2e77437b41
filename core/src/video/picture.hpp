// A progressive frame or one field, as planes that jobs can take.
#pragma once

#include <optional>
#include <span>

#include "common/arena.hpp"
#include "common/plane.hpp"
#include "video/frame.hpp"

namespace xbin::video {

/// A picture's areas are in its own full-resolution pixels, and begin on a whole chroma sample.
class Picture {
 public:
  /// `field` is 0 or 1 for an interlaced frame, else 0. The frame must outlive the picture.
  Picture(const Frame& frame, int field);

  const Frame& frame() const { return *frame_; }
  const Area& area() const { return area_; }
  int planeCount() const { return frame_->planeCount; }
  /// A plane may be empty in the second field of a very short frame.
  const Plane& plane(int index) const { return planes_[index]; }
  std::span<const Component> components(int index) const;
  /// Returns how many of the picture's pixels one pixel of the plane covers, horizontally and
  /// vertically.
  std::array<int, 2> factors(int index) const;

  /// Returns the distance between the picture's rows, in rows of the frame.
  int rowSpacing() const { return frame_->interlaced ? 2 : 1; }
  int frameRowOf(int y) const { return y * rowSpacing() + field_; }
  /// Returns the picture's rows that lie within these rows of the frame.
  Range rowsOf(Range frameRows) const {
    return {ceilDiv(frameRows.begin - field_, rowSpacing()),
            ceilDiv(frameRows.end - field_, rowSpacing())};
  }
  /// Returns a view of the picture's rows in a plane that has the frame's size.
  Plane ownRowsOf(Plane plane) const {
    plane.data += field_ * plane.stride;
    plane.stride *= rowSpacing();
    plane.area = area_;
    return plane;
  }
  /// Returns the picture's part of an area of the frame, grown to whole chroma samples.
  Area partOf(const Area& ofFrame) const;

  /// Returns the pixels of a plane that an area of the picture covers.
  Area inPlane(int index, const Area& area) const;
  /// Returns a part of the picture, in coordinates that begin at the part's corner.
  Picture cropped(const Area& part) const;
  /// Returns an uninitialised picture of the same layout in scratch memory.
  Picture blank(Arena& arena) const;
  void copyTo(const Picture& other, const Area& part) const;

  /// Returns the largest sample, which is 1 for floats. This and the next two give values as they
  /// are stored, including the unused low bits.
  double highest() const;
  /// Returns a component's value in a black pixel.
  double black(Component component) const;
  /// Returns white - black, or for chroma the width of its whole nominal range.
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

/// Returns an uninitialised plane of one channel in scratch memory.
Plane scratchPlane(Arena& arena, const Area& area, Depth depth);

}  // namespace xbin::video
