// What to do to a video frame. Lengths and angles are in frame pixels, whatever the subsampling.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include <xbinomial/params.hpp>

namespace xbin::video {

enum class Mode { Blur, Sharpen, Edge, Fill, Pixelate };
enum class EdgeMask { Off, Protect, Only };
enum class AlphaMode { Straight, Premultiplied, Keep };
enum class MaskEffect { Blend, Sigma };
enum class Shape { Rectangle, Ellipse };

/// Whether people choose this mode so that what they select cannot be seen.
inline bool hides(Mode mode) { return mode != Mode::Sharpen && mode != Mode::Edge; }

/// Where a box's numbers can be read in two ways, it is given once for each, and what either
/// reading would filter is filtered.
enum class BoxInterpretation { Only, First, Second };

using Point = std::array<double, 2>;

/// May be empty, or lie partly or wholly outside the frame.
struct Box {
  static constexpr int kNoTrack = -1;

  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;
  /// The boxes of one track show one object at different times, and are filtered as one shape.
  int track = kNoTrack;
  bool keepsCorners = false;  ///< It stays a rectangle, whatever the selection's shape.
  /// If it is the bounding box of a polygon: that one's corners, measured from x, y.
  std::shared_ptr<const std::vector<Point>> polygon = {};
  BoxInterpretation interpretation = BoxInterpretation::Only;

  /// Not for polygons.
  void scale(double across, double down) {
    x *= across;
    y *= down;
    width *= across;
    height *= down;
  }

  bool empty() const { return width <= 0 || height <= 0; }
  /// An empty box does neither of these two.
  bool touches(int frameWidth, int frameHeight) const {
    return !empty() && x < frameWidth && y < frameHeight && x + width > 0 && y + height > 0;
  }
  bool liesOutside(int frameWidth, int frameHeight) const {
    return !empty() && !touches(frameWidth, frameHeight);
  }
};

/// How boxes become a mask.
struct Selection {
  bool enabled = false;  ///< If false, the whole frame is filtered and boxes are ignored.
  Shape shape = Shape::Rectangle;
  double margin = 0;           ///< Grows each side by this fraction of the box.
  double feather = 0;          ///< Pixels of soft edge, outside the shape.
  double minSigma = 0;         ///< A box's sigma is at least this fraction of its longer side.
  bool invert = false;         ///< Filters everything except the boxes.
  double relativeFeather = 0;  ///< Adds this fraction of a box's longer side to the soft edge.
};

struct Settings {
  Mode mode = Mode::Blur;
  /// A negative sigmaX follows what is selected (see strength.hpp), and a negative sigmaY follows
  /// sigmaX. Its straightAlpha is not read: see alphaMode.
  Params blur = {.sigmaX = -1, .sigmaY = -1, .border = Border::Normalize};
  Sharpening sharpening;  ///< The threshold is in 8-bit levels at every depth.
  double gain = 1;
  EdgeMode edgeSource = EdgeMode::Color;  ///< Color or Luma.
  EdgeMask edgeMask = EdgeMask::Off;
  AlphaMode alphaMode = AlphaMode::Straight;
  Selection selection;
  std::uint32_t fillColor = 0xFF000000;  ///< 0xAARRGGBB
  double overshoot = -1;  ///< Of sharpening, in 8-bit levels at every depth. Negative for no limit.
  MaskEffect maskEffect = MaskEffect::Blend;  ///< Of a stretched mask, in Mode::Blur.
};

}  // namespace xbin::video
