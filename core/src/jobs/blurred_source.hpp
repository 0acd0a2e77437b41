// A job's source with its blur planned: picks the arithmetic, keeps the pixels safe from the
// destination, and starts the chain that suits it.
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
    bool alone = true;    ///< No other chain writes the destinations.
    bool isLast = false;  ///< No step comes between the blur and the destination.
  };

  /// The mask and alpha must lie apart from the destinations.
  BlurredSource(Workspace& workspace, const Source& source, const Use& use,
                std::span<const Plane> destinations);

  const Source& source() const { return source_; }
  const Blur& blur() const { return blur_; }
  const Area& area() const { return blur_.area(); }
  bool isWeighted() const { return spec_.weighted || source_.hasAlpha(); }
  bool isFixed() const { return fixed_; }
  bool needsDouble() const;

  /// One band's view of the pixels, for these rows of the blur.
  const ImageRows& rowsFor(Band& band, Range rows) const;

  /// As Fixed only if isFixed().
  template <class T>
  Stream<T>& blurred(Arena& arena, const ImageRows& image, Range rows) const;
  /// Writes the blur, as the mask lays it over `base`, into some of the area's rows. Null unless
  /// there is a quicker way to than by blurred(). Only if isFixed().
  Writer* masked(Arena& arena, const ImageRows& image, Stream<Fixed>& base,
                 const Plane& destination) const;
  /// The area, which must lie inside the image, as it is.
  template <class T>
  Stream<T>& original(Arena& arena, const ImageRows& image) const {
    return arena.make<Pixels<T>>(arena, image, area().columns);
  }

 private:
  void protect(Arena& arena, std::span<const Plane> destinations);

  Source source_;
  BlurSpec spec_;
  Blur blur_;
  bool alone_;
  bool isLast_;
  bool fixed_;
  bool inPlace_ = false;
  std::vector<Blur> precise_;  ///< For the thin pixels of a weighted Fixed blur.
  Range columns_;              ///< All that are read.
  int reach_;
};

}  // namespace xbin
