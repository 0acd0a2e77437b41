// A job's source with its blur planned: picks the arithmetic, keeps the pixels safe from the
// destination, and weights them by the mask and by alpha.
#pragma once

#include <span>
#include <vector>

#include "jobs/job.hpp"
#include "passes/blur.hpp"

namespace xbin {

/// Accuracy::Bytes is only granted to 8-bit images, and weights may ask for more.
BlurSpec specOf(const Source& source, const Area& area, Accuracy accuracy);

/// For an area that reaches past the image. Just outside a normalized border, all the weight comes
/// from the kernel's tail.
inline Accuracy accuracyAround(const Source& source) {
  return source.params.border == Border::Normalize ? Accuracy::LongTails : Accuracy::Fine;
}

class BlurredSource {
 public:
  struct Use {
    Area area;  ///< What will be read of the blur.
    Accuracy accuracy;
    bool allowsFixed;
    bool alone = true;  ///< No other chain writes the destinations.
  };

  /// The mask and alpha must lie apart from the destinations.
  BlurredSource(Workspace& workspace, const Source& source, const Use& use,
                std::span<const Plane> destinations);

  const Source& source() const { return source_; }
  const Blur& blur() const { return blur_; }
  const Area& area() const { return blur_.area(); }
  bool isWeighted() const { return divides_ || source_.hasAlpha(); }
  bool isFixed() const { return fixed_; }
  bool needsDouble() const;

  /// One band's view of the pixels, for these rows of the blur.
  const ImageRows& rowsFor(Band& band, Range rows) const;

  /// As Fixed only if isFixed().
  template <class T>
  Stream<T>& blurred(Arena& arena, const ImageRows& image, Range rows) const;
  /// The area, not blurred.
  template <class T>
  Stream<T>& original(Arena& arena, const ImageRows& image) const;
  /// What a constant border holds.
  PerChannel outside() const {
    return isConstant() && !source_.hasAlpha() ? source_.black : PerChannel{};
  }

 private:
  bool isConstant() const { return source_.params.border == Border::Constant; }
  void planPreciseBlurs(AxisCache& cache, Accuracy accuracy);
  void protect(Arena& arena, std::span<const Plane> destinations);

  /// The mask times a plane of alpha, as far as there are any.
  template <class T>
  Stream<T>& weights(Arena& arena, Range columns) const;
  template <class T>
  Stream<T>& blurredWeights(Arena& arena, const Blur& blur, Range rows) const;
  template <class T>
  Stream<T>& blurredProducts(Arena& arena, const Blur& blur, const ImageRows& image,
                             Range rows) const;
  template <class Real>
  Stream<Real>& realWeighted(Arena& arena, const Blur& blur, const ImageRows& image,
                             Range rows) const;
  /// The blurred products, and the blurred weights.
  std::array<Stream<Fixed>*, 2> fixedSums(Arena& arena, const ImageRows& image, Range rows) const;
  Stream<Fixed>& fixedWeighted(Arena& arena, const ImageRows& image, Range rows) const;

  Source source_;
  Blur blur_;
  bool divides_;  ///< By blurred weights.
  bool fixed_;
  bool alone_;
  bool inPlace_ = false;
  std::vector<Blur> precise_;  ///< Of a weighted Fixed blur: its area in columns, for floats.
  Range columns_;              ///< All that are read.
  int reach_;
};

}  // namespace xbin
