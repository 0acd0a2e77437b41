// A job's source with its blur planned: picks the arithmetic, keeps the pixels safe from the
// destination, and weights them by the mask and by alpha.
#pragma once

#include <optional>

#include "jobs/job.hpp"
#include "passes/blur.hpp"

namespace xbin {

/// The weights for these columns of a source. `outside` is their value in a constant border.
template <class Real>
Stream<Real>& weightStream(Arena& arena, const Weights& weights, Extent vertical, Range columns,
                           double outside);

class BlurredSource {
 public:
  /// `area` is what will be read of the blur. Accuracy::Bytes, and Fixed numbers for those who
  /// allow them, are only granted to 8-bit images without weights.
  BlurredSource(Workspace& workspace, const Source& source, const Area& area, Accuracy accuracy,
                bool allowsFixed, std::span<const Plane> destinations);

  const Source& source() const { return source_; }
  const Area& area() const { return spec_.area; }
  int reach() const { return blur_.reach(); }
  bool isFixed() const { return fixed_; }
  bool needsDouble() const;

  /// One band's view of the pixels, for these rows of the blur.
  const ImageRows& rowsFor(Band& band, Range rows) const;

  /// As Fixed only if isFixed().
  template <class T>
  Stream<T>& blur(Arena& arena, const ImageRows& image, Range rows) const;
  /// The area, not blurred.
  template <class T>
  Stream<T>& original(Arena& arena, const ImageRows& image) const;

 private:
  bool hasAlpha() const { return source_.alphaChannel >= 0 || source_.alpha; }
  bool isConstant() const { return source_.params.border == Border::Constant; }
  PerChannel outside() const { return isConstant() && !hasAlpha() ? source_.black : PerChannel{}; }

  /// The mask, or else ones.
  template <class Real>
  Stream<Real>& selection(Arena& arena) const;
  /// The mask times alpha.
  template <class Real>
  Stream<Real>& weights(Arena& arena, const ImageRows& image) const;
  template <class Real>
  Stream<Real>& weightedBlur(Arena& arena, const ImageRows& image, Range rows) const;

  Source source_;
  BlurSpec spec_;
  Blur blur_;
  bool fixed_;
  bool inPlace_ = false;
};

}  // namespace xbin
