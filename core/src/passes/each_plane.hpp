// The horizontal stages of a packed format such as YUY2, whose luma and chroma alternate sample by
// sample. The vertical stages treat all samples of a row alike, but horizontally each plane has its
// own taps. So a row is split, filtered and interleaved again:
//
//             +--> the even samples --> their plane's stages --+
//     input --+                                                +--> interleave --> output
//             +--> the odd samples ---> their plane's stages --+
#pragma once

#include <algorithm>
#include <array>

#include "kernels/pixels/pixel_kernels.hpp"
#include "streams/stream.hpp"

namespace xbin {

/// Gives every other sample of the rows that EachPlane has last read.
class PlaneRows final : public Stream<Fixed> {
 public:
  /// `index` is 0 for the even samples and 1 for the odd ones.
  PlaneRows(int index, std::size_t length, int block)
      : Stream<Fixed>(length, block), index_(index) {}

  void supply(Range rows, const Fixed* const* interleaved) {
    rows_ = rows;
    interleaved_ = interleaved;
  }

  void start(Range /*rows*/) override {}

  void read(Range rows, Fixed* const* out) override {
    assert(rows_.contains(rows));
    for (int y = rows.begin; y < rows.end; ++y, ++out)
      byteKernels().deinterleave(interleaved_[y - rows_.begin], index_, *out, length());
  }

 private:
  int index_;
  Range rows_;
  const Fixed* const* interleaved_ = nullptr;
};

/// Runs each plane's stages on a block of rows, and interleaves the results. The shorter result is
/// padded with undefined samples, which no output depends on.
class EachPlane final : public Stream<Fixed> {
 public:
  /// A horizontal resampling of long rows transposes this many at once.
  static constexpr int kBlock = 8;

  /// The stages from `first` to `last` must not read ahead, since `first` has only one block.
  struct Branch {
    PlaneRows* first;
    Stream<Fixed>* last;
  };

  EachPlane(Arena& arena, Stream<Fixed>& input, const std::array<Branch, 2>& branches)
      : Stream<Fixed>(2 * std::max(branches[0].last->length(), branches[1].last->length()), kBlock),
        input_(input),
        branches_(branches),
        in_(arena.rows<Fixed>(kBlock, input.length())),
        out_{arena.rows<Fixed>(kBlock, length() / 2), arena.rows<Fixed>(kBlock, length() / 2)} {}

  void start(Range rows) override {
    input_.start(rows);
    for (const Branch& branch : branches_) branch.last->start(rows);
  }

  void read(Range rows, Fixed* const* out) override {
    forEachBlock(rows, kBlock, [&](Range block) {
      input_.read(block, in_);
      for (int i = 0; i < 2; ++i) {
        branches_[i].first->supply(block, in_);
        branches_[i].last->read(block, out_[i]);
      }
      for (int y = 0; y < block.size(); ++y, ++out)
        byteKernels().interleave(out_[0][y], out_[1][y], *out, length() / 2);
    });
  }

 private:
  Stream<Fixed>& input_;
  std::array<Branch, 2> branches_;
  Fixed** in_;
  std::array<Fixed**, 2> out_;
};

}  // namespace xbin
