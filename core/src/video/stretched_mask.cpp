// Resizes a mask, first horizontally and then vertically. Only the area in which it or the previous
// mask differs from the background value is redrawn.
#include "video/stretched_mask.hpp"

#include "kernels/shapes/shape_kernels.hpp"
#include "video/canvas.hpp"

namespace xbin::video {
namespace {

/// The position of a frame pixel's centre along one axis of the mask.
struct MaskPosition {
  /// This is the last mask pixel whose centre is at or before the position.
  int before;
  Fixed fraction;  ///< This is the distance from there, as a fraction of a mask pixel.
};

MaskPosition maskPositionOf(int pixel, int size, int maskSize) {
  const double at = std::clamp((pixel + 0.5) * maskSize / size - 0.5, 0.0, maskSize - 1.0);
  const int before = static_cast<int>(at);
  // asFactor() would call the maths library, which takes measurable time here.
  const int fraction = (static_cast<int>((at - before) * 2 * kFixedOne) + 1) / 2;
  return {before, static_cast<Fixed>(std::min(fraction, kFixedOne - 1))};
}

/// Returns the mask pixels whose centres lie within a frame pixel. The mask must be the larger.
Range within(int pixel, int size, int maskSize) {
  const auto edge = [&](std::int64_t at) {
    return static_cast<int>((2 * at * maskSize + size - 1) / (std::int64_t{2} * size));
  };
  return {edge(pixel), edge(pixel + 1)};
}

/// Returns the frame pixels that depend on these mask pixels, and a few more.
Range readersOf(Range ofMask, int size, int maskSize) {
  const auto scaled = [&](int edge) {
    return static_cast<int>(std::int64_t{edge} * size / maskSize);
  };
  return Range{scaled(ofMask.begin - 1), scaled(ofMask.end + 1)}.grown(1).clipped({0, size});
}

/// Returns the background value of the stretched mask, and the area in which it may differ.
BackgroundValue backgroundOf(Arena& arena, const Picture& mask,
                             const MaskInterpretation& interpretation, const Area& frame) {
  MaskWeightRows levels(arena, mask, interpretation);
  const int value = (levels.row(0)[0] + kLevel<Fixed> / 2) >> kFixedBits;
  const Area varying = levels.varying(arena);
  if (varying.empty()) return {1.0 * value, {}};
  return {1.0 * value,
          {readersOf(varying.columns, frame.columns.size(), mask.area().columns.size()),
           readersOf(varying.rows, frame.rows.size(), mask.area().rows.size())}};
}

/// Resizes one row of the mask, into some of the frame's columns.
class HorizontalStretcher {
 public:
  HorizontalStretcher(Arena& arena, int maskWidth, int width, Range columns)
      : maskWidth_(maskWidth),
        width_(width),
        columns_(columns),
        read_{maskPositionOf(columns.begin, width, maskWidth).before,
              maskPositionOf(columns.end - 1, width, maskWidth).before + 1},
        firsts_(arena.array<int>(maskWidth + std::uint64_t{1})),
        fractions_(arena.array<Fixed>(columns.size())) {
    if (maskWidth > width) {
      for (int x = 0; x <= columns.size(); ++x)
        firsts_[x] = within(columns.begin + x, width, maskWidth).begin;
      return;
    }
    int reached = read_.begin;
    for (int x = 0; x < columns.size(); ++x) {
      const MaskPosition position = maskPositionOf(columns.begin + x, width, maskWidth);
      fractions_[x] = position.fraction;
      while (reached <= position.before) firsts_[reached++] = x;
    }
    firsts_[read_.end] = columns.size();
  }

  void stretch(const Fixed* in, Fixed* out) const {
    if (maskWidth_ == width_) return void(std::copy(in + columns_.begin, in + columns_.end, out));
    if (maskWidth_ > width_) {
      for (int x = 0; x < columns_.size(); ++x)
        out[x] = *std::max_element(in + firsts_[x], in + firsts_[x + 1]);
      return;
    }
    for (int i = read_.begin, next = i + 1; i < read_.end; i = next++) {
      const int rise = in[next] - in[i];
      if (rise == 0) {
        // Most of a mask consists of long ranges of black or of white.
        while (next < read_.end && in[next + 1] == in[i]) ++next;
        std::fill(out + firsts_[i], out + firsts_[next], Fixed{in[i]});
        continue;
      }
      for (int x = firsts_[i]; x < firsts_[next]; ++x)
        out[x] = static_cast<Fixed>(in[i] + ((rise * fractions_[x] + kFixedOne / 2) >> 15));
    }
  }

 private:
  int maskWidth_;
  int width_;
  Range columns_;
  Range read_;  ///< These mask pixels are the MaskPosition::before of some column.
  /// For each mask pixel in read_, this counts the columns that lie before its centre. If the mask
  /// is wider than the frame, it holds the first mask pixel of each column instead.
  int* firsts_;
  Fixed* fractions_;
};

/// Interpolates each output row between two stretched rows of the mask. If the mask is taller than
/// the frame, it takes the maximum of the mask rows that the output row covers.
class VerticalStretcher final : public Writer {
 public:
  VerticalStretcher(Band& band, const Picture& mask, const MaskInterpretation& interpretation,
                    int height, const HorizontalStretcher& horizontal, const Plane& out)
      : Writer(band.rows),
        levels_(band.arena, mask, interpretation),
        horizontal_(horizontal),
        maskHeight_(mask.area().rows.size()),
        height_(height),
        out_(out),
        rows_(band.arena.rows<Fixed>(2, out.area.columns.size())),
        largest_(maskHeight_ > height ? band.arena.row<Fixed>(mask.area().columns.size() + 1)
                                      : nullptr),
        maskWidth_(mask.area().columns.size()) {}

  void write(Range block) override {
    for (int y = block.begin; y < block.end; ++y) {
      std::uint8_t* out = out_.at(out_.area.columns.begin, y);
      if (largest_ != nullptr) {
        horizontal_.stretch(largestOf(within(y, height_, maskHeight_)), rows_[0]);
        bytesBetween(rows_[0], rows_[0], 0, out, out_.area.columns.size());
        continue;
      }
      const auto [before, fraction] = maskPositionOf(y, height_, maskHeight_);
      const Fixed* upper = stretched(before);
      bytesBetween(upper, fraction == 0 ? upper : stretched(before + 1), fraction, out,
                   out_.area.columns.size());
    }
  }

 private:
  const Fixed* stretched(int y) {
    if (std::exchange(held_[y % 2], y) != y) horizontal_.stretch(levels_.row(y), rows_[y % 2]);
    return rows_[y % 2];
  }

  const Fixed* largestOf(Range rows) {
    std::copy_n(levels_.row(rows.begin), maskWidth_ + 1, largest_);
    for (int y = rows.begin + 1; y < rows.end; ++y) {
      std::transform(largest_, largest_ + maskWidth_ + 1, levels_.row(y), largest_,
                     [](Fixed a, Fixed b) { return std::max(a, b); });
    }
    return largest_;
  }

  MaskWeightRows levels_;
  const HorizontalStretcher& horizontal_;
  int maskHeight_;
  int height_;
  const Plane& out_;
  Fixed** rows_;
  Fixed* largest_;
  int maskWidth_;
  std::array<int, 2> held_ = {-1, -1};  ///< These are the indices of the mask rows in rows_.
};

}  // namespace

void StretchedMask::make(const Frame& mask, const MaskInterpretation& interpretation, int width,
                         int height) {
  Arena& arena = workspace_.arena;
  arena.reset();
  const Picture picture(mask, 0);
  const Area whole = {{0, width}, {0, height}};
  const BackgroundValue background = backgroundOf(arena, picture, interpretation, whole);
  // If anything throws from here on, the next mask is drawn whole.
  const std::optional<BackgroundValue> before = std::exchange(weights_.background, {});
  Area stale = whole;
  if (before && weights_.plane.area == whole) {
    if (before->value == background.value) stale = before->except.joined(background.except);
  } else {
    planeMemory_.reset();
    weights_.plane = scratchPlane(planeMemory_, whole, Depth::U8);
  }
  if (!stale.empty()) {
    // The kernel writes whole vectors, so the columns are rounded outwards to them.
    constexpr int kVector = kVectorBytes;
    const Range vectors = coarsened(stale.columns, kVector);
    stale.columns = {vectors.begin * kVector, std::min(vectors.end * kVector, width)};
    const HorizontalStretcher horizontal(arena, mask.width, width, stale.columns);
    const Plane part = weights_.plane.cropped(stale);
    workspace_.runBands(part, {}, [&](Band& band) {
      band.add(
          arena.make<VerticalStretcher>(band, picture, interpretation, height, horizontal, part));
    });
  }
  weights_.background = background;
}

void StretchedMask::raiseTo(const StretchedMask& other) {
  BackgroundValue& own = *weights_.background;
  const BackgroundValue& theirs = *other.weights_.background;
  const Area differing =
      theirs.value > own.value ? weights_.plane.area : own.except.joined(theirs.except);
  if (!differing.empty()) video::raiseTo(weights_.plane.cropped(differing), other.weights_.plane);
  own = {std::max(own.value, theirs.value), own.except.joined(theirs.except)};
}

Frame StretchedMask::asFrame() const {
  const Plane& plane = weights_.plane;
  return {.width = plane.area.columns.size(),
          .height = plane.area.rows.size(),
          .planeCount = 1,
          .planes = {FramePlane{plane.data, plane.stride}}};
}

}  // namespace xbin::video
