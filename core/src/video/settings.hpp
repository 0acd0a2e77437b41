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

/// Returns whether people choose this mode so that what they select cannot be seen.
inline bool hides(Mode mode) { return mode != Mode::Sharpen && mode != Mode::Edge; }

/// If a box's coordinates can be interpreted in two ways, the box is given twice, as First and as
/// Second. A pixel is filtered if either interpretation would filter it.
enum class BoxInterpretation { Only, First, Second };

using Point = std::array<double, 2>;

/// A box may be empty, or lie partly or wholly outside the frame.
struct Box {
  static constexpr int kNoTrack = -1;

  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;
  /// The boxes of one track show one object at different times, and are filtered as one shape.
  int track = kNoTrack;
  /// The box stays a rectangle whatever the selection's shape, and gets no relativeFeather.
  bool keepsCorners = false;
  /// If the box is the bounding box of a polygon, these are the polygon's corners, relative to x,
  /// y.
  std::shared_ptr<const std::vector<Point>> polygon = {};
  BoxInterpretation interpretation = BoxInterpretation::Only;

  /// This must not be called for a polygon, since it does not scale the corners.
  void scale(double across, double down) {
    x *= across;
    y *= down;
    width *= across;
    height *= down;
  }

  bool empty() const { return width <= 0 || height <= 0; }
  /// For an empty box, both touches() and liesOutside() are false.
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
  double margin = 0;           ///< Each side moves outwards by this fraction of the box's size.
  double feather = 0;          ///< This is the width of the soft edge outside the shape, in pixels.
  double minSigma = 0;         ///< A box's sigma is at least this fraction of its longer side.
  bool invert = false;         ///< Everything except the boxes is filtered.
  double relativeFeather = 0;  ///< This fraction of a box's longer side is added to the feather.
};

struct Settings {
  Mode mode = Mode::Blur;
  /// A negative sigmaX is chosen by what is selected (see strength.hpp), and a negative sigmaY
  /// equals sigmaX. blur.straightAlpha is not read, since alphaMode replaces it.
  Params blur = {.sigmaX = -1, .sigmaY = -1, .border = Border::Normalize};
  Sharpening sharpening;  ///< The threshold is in 8-bit levels at every depth.
  double gain = 1;
  EdgeMode edgeSource = EdgeMode::Color;  ///< Only Color and Luma are allowed.
  EdgeMask edgeMask = EdgeMask::Off;
  AlphaMode alphaMode = AlphaMode::Straight;
  Selection selection;
  std::uint32_t fillColor = 0xFF000000;  ///< The layout is 0xAARRGGBB.
  /// This limits the overshoot of sharpening, in 8-bit levels at every depth. A negative value
  /// means no limit.
  double overshoot = -1;
  /// This applies only to a StretchedMask, and only in Mode::Blur.
  MaskEffect maskEffect = MaskEffect::Blend;
};

}  // namespace xbin::video
