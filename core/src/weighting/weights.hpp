// A plane of weights, such as a mask, and the stream of its rows.
#pragma once

#include <array>
#include <optional>

#include "kernels/weights/weight_kernels.hpp"
#include "streams/conversions.hpp"
#include "streams/pixels.hpp"

namespace xbin {

/// The one value that a plane has everywhere outside the area `except`.
struct BackgroundValue {
  double value;
  Area except;
};

/// One weight for each pixel of a source.
struct Weights {
  /// The plane has one channel. If it is finer than the source, it must begin and end on the
  /// source's pixel boundaries, except at the end of an odd width or height.
  Plane plane;
  double full = 1;  ///< This value in the plane stands for a full weight.
  /// One pixel of the source covers this many pixels of the plane, in x and in y.
  std::array<int, 2> factors = {1, 1};
  bool fullBeyond = false;  ///< Outside the plane's area, weights are full instead of zero.
  /// If this is known, the plane need not be scanned for the bounds of its other values.
  std::optional<BackgroundValue> background = {};
  bool isCapped = false;  ///< Values above `full` occur, and count as full.

  Weights seenFrom(const Area& origin) const {
    Weights moved = *this;
    moved.plane = plane.seenFrom(origin);
    if (background)
      moved.background->except =
          background->except.moved(-origin.columns.begin, -origin.rows.begin);
    return moved;
  }

  /// Returns the source's pixels that an area of the plane touches.
  Area coarse(const Area& fine) const {
    return {coarsened(fine.columns, factors[0]), coarsened(fine.rows, factors[1])};
  }
};

/// These weights have no plane, and so are full everywhere.
inline const Weights kAllSelected = {.plane = {}, .fullBeyond = true};

/// The weights for some columns of a source. Its rows can be read in any order.
template <class T>
class WeightRows final : public Stream<T> {
 public:
  /// `outside` is the weight of a constant border.
  WeightRows(Arena& arena, const Weights& weights, BorderedAxis vertical, Range columns, T outside)
      : Stream<T>(columns.size(), 1),
        weights_(weights),
        vertical_(vertical),
        outside_(outside),
        stored_(weights.coarse(weights.plane.area).clipped({columns, vertical.inside()})),
        leftPadding_(stored_.columns.begin - columns.begin) {
    if (stored_.empty()) return;
    const int factorX = weights.factors[0];
    const Range fine =
        Range{stored_.columns.begin * factorX, stored_.columns.end * factorX}.clipped(
            weights.plane.area.columns);
    input_ = &valuesOf(arena, arena.make<ImageRows>(weights.plane, BorderedAxis{}, fine));
    if (factorX > 1) fine_ = arena.rows<T>(2, 2 * padded<T>(stored_.columns.size()));
  }

  void start(Range /*rows*/) override {}

  void read(Range rows, T* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      const int source = vertical_.sourceOf(y);
      if (source == BorderedAxis::kOutside) {
        kernels_.fill(*out, outside_, this->length());
      } else {
        readInside(source, *out);
      }
    }
  }

  const std::uint8_t* bytes(int y) const override {
    const bool asStored = !weights_.isCapped && fine_ == nullptr && input_ != nullptr &&
                          input_->length() == this->length() && stored_.rows.contains(y);
    return asStored ? input_->bytes(y) : nullptr;
  }

 private:
  Stream<T>& valuesOf(Arena& arena, const ImageRows& image) const {
    if constexpr (kIsFixed<T>) {
      if (!isInteger(image.plane().format.depth)) {
        return arena.make<FloatsAsFixed>(
            arena, arena.make<Pixels<float>>(arena, image, image.columns(), PerChannel{},
                                             255 / weights_.full));
      }
    }
    return arena.make<Pixels<T>>(arena, image, image.columns(), PerChannel{}, 1 / weights_.full);
  }

  void readInside(int y, T* row) {
    const T beyond = weights_.fullBeyond ? kFullWeight<T> : 0;
    if (input_ == nullptr || !stored_.rows.contains(y))
      return kernels_.fill(row, beyond, this->length());
    // The parts are written from left to right, since each kernel may write past its end.
    if (leftPadding_ > 0) kernels_.fill(row, beyond, leftPadding_);
    T* part = row + leftPadding_;
    const std::size_t width = stored_.columns.size();
    fine_ == nullptr ? readPlane(y, part) : readHalved(y, part);
    if (weights_.isCapped)
      std::transform(part, part + width, part, [](T one) { return std::min(one, kFullWeight<T>); });
    if (leftPadding_ + width < this->length())
      kernels_.fill(part + width, beyond, this->length() - leftPadding_ - width);
  }

  void readHalved(int y, T* out) {
    const int factorY = weights_.factors[1];
    const std::size_t width = stored_.columns.size();
    for (int i = 0; i < factorY; ++i) {
      // The last pixel of an odd width or height has no partner, and counts twice.
      readPlane(std::min(y * factorY + i, weights_.plane.area.rows.end - 1), fine_[i]);
      if (input_->length() < 2 * width) fine_[i][2 * width - 1] = fine_[i][2 * width - 2];
    }
    weightKernels<T>().halve(fine_[0], fine_[factorY - 1], out, width);
  }

  void readPlane(int y, T* out) {
    input_->start({y, y + 1});
    input_->read({y, y + 1}, &out);
  }

  const PixelKernels<T>& kernels_ = pixelKernels<T>();
  Weights weights_;
  BorderedAxis vertical_;
  T outside_;
  Area stored_;              ///< The plane covers these of the wanted pixels.
  std::size_t leftPadding_;  ///< A row has this many pixels before stored_.
  Stream<T>* input_ = nullptr;
  T** fine_ = nullptr;  ///< If the plane is finer than the source, this holds two of its rows.
};

}  // namespace xbin
