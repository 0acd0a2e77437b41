// Both passes of a small blur at once, straight from an image.
//
// The kernel reads the middle of each row where it lies. Only the two ends, where it would reach
// into the border, are copied first:
//
//     border |  copied  |           read in place           |  copied  | border
#pragma once

#include <array>

#include "kernels/small_kernels.hpp"
#include "passes/axis.hpp"
#include "passes/padded_rows.hpp"

namespace xbin {

class SmallPass {
 public:
  /// `normalized` has the gains across, if there are any.
  SmallPass(Arena& arena, const SmallTaps& taps, const ImageRows& image, const RowLayout& layout,
            const Axis* normalized = nullptr);

  /// As a Stream's.
  void start(Range rows);
  /// Into an image's rows, or for rounded taps into scratch rows of Fixed.
  template <class Out>
  void read(Range rows, Out* const* out) {
    forEachBlock(rows, kSmallBatch, [&](Range block) {
      Targets targets = {};
      for (int i = 0; i < block.size(); ++i) targets[i] = reinterpret_cast<std::uint8_t*>(*out++);
      push(block.moved(taps_.radiusDown), targets, sizeof(Out));
    });
  }

 private:
  using Targets = std::array<std::uint8_t*, kSmallBatch>;
  using Sources = std::array<const std::uint8_t*, kSmallBatch>;

  /// A run of a row's bytes, counted from the first output.
  struct Span {
    std::ptrdiff_t begin = 0;
    std::ptrdiff_t end = 0;
    void* state = nullptr;
    Fixed* gains = nullptr;

    // Only if it is copied.
    std::uint8_t* copies = nullptr;  ///< Where `begin` lies in the first of them.
    std::ptrdiff_t pitch = 0;
    /// For each byte of the border that is no constant: where it lies, and where it comes from.
    std::array<std::ptrdiff_t, 2>* moves = nullptr;
    std::ptrdiff_t moveCount = 0;
  };

  void addSpan(Arena& arena, std::ptrdiff_t begin, std::ptrdiff_t end, const RowLayout& layout,
               const Axis* normalized);
  void prepareCopies(Arena& arena, Span& span, const RowLayout& layout) const;
  void copy(const Span& span, const Sources& rows, int count) const;
  /// `scale` is the bytes of output for each byte of input.
  void push(Range rows, const Targets& out, std::ptrdiff_t scale);

  SmallTaps taps_;
  SmallKernel kernel_;
  const ImageRows& image_;
  int firstRow_ = 0;  ///< Of those that are read.
  std::ptrdiff_t step_;
  std::ptrdiff_t margin_;  ///< The bytes that the kernel reads on each side.
  std::ptrdiff_t length_;
  /// The image's bytes, counted from the first output.
  std::ptrdiff_t first_;
  std::ptrdiff_t last_;
  const std::uint8_t* constantRow_ = nullptr;
  std::uint8_t* spare_;  ///< Takes what is not wanted, and rows shorter than a vector.
  std::array<Span, 3> spans_;
  int spanCount_ = 0;
};

class SmallBlur final : public Stream<Fixed> {
 public:
  SmallBlur(Arena& arena, const SmallTaps& taps, const ImageRows& image, const RowLayout& layout,
            const Axis* normalized)
      : Stream<Fixed>(layout.length(), kSmallBatch),
        pass_(arena, taps, image, layout, normalized) {}

  void start(Range rows) override { pass_.start(rows); }
  void read(Range rows, Fixed* const* out) override { pass_.read(rows, out); }
  bool readStored(Range rows, std::uint8_t* const* out) override {
    pass_.read(rows, out);
    return true;
  }

 private:
  SmallPass pass_;
};

}  // namespace xbin
