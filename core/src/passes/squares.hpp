// The two streams of pixelation. SquareMeans computes the mean of each square, and RepeatedRows
// repeats it over the square's rows.
#pragma once

#include <cmath>

#include "streams/pixels.hpp"

namespace xbin {

/// An area that is cut into squares, starting at its top left corner. The last ones may be cut
/// short.
struct Squares {
  Area area;
  std::array<int, 2> sides;

  int rowCount() const { return ceilDiv(area.rows.size(), sides[1]); }
  /// Returns the rows of the image that one row of squares covers.
  Range rowsOf(int index) const {
    return Range{index * sides[1], (index + 1) * sides[1]}
        .moved(area.rows.begin)
        .clipped(area.rows);
  }
  int indexOf(int y) const { return (y - area.rows.begin) / sides[1]; }
};

/// Computes sums over a sliding window:
///
///     out[x] = factor * (the sum of in[x + i * pixelStride] for i < count)
///
/// It sums short runs first and then adds those sums, which takes about 2 * sqrt(count) additions
/// for each sample.
template <class Real>
class WindowSums {
 public:
  WindowSums(Arena& arena, std::size_t length, int count, int pixelStride)
      : length_(length),
        count_(count),
        pixelStride_(pixelStride),
        chunk_(count < 7 ? 1 : static_cast<int>(std::sqrt(count))),
        chunkSums_(arena.row<Real>(length + lookahead())),
        terms_(arena.array<const Real*>(count)),
        factors_(arena.array<Real>(count)) {}

  /// Returns how many input samples beyond the length affect the result. Up to twice as many are
  /// read.
  std::size_t lookahead() const { return std::size_t{1} * (count_ - 1) * pixelStride_; }

  void sum(const Real* in, Real factor, Real* out) const {
    if (chunk_ > 1) {
      for (int i = 0; i < chunk_; ++i) terms_[i] = in + i * pixelStride_;
      mix(chunk_, 1, chunkSums_, length_ + lookahead());
    }
    int terms = 0;
    for (int done = 0; done < count_; ++terms) {
      const bool takesChunk = chunk_ > 1 && done + chunk_ <= count_;
      terms_[terms] = (takesChunk ? chunkSums_ : in) + done * pixelStride_;
      done += takesChunk ? chunk_ : 1;
    }
    mix(terms, factor, out, length_);
  }

 private:
  void mix(int terms, Real factor, Real* out, std::size_t length) const {
    std::fill_n(factors_, terms, factor);
    realKernels<Real>().mix(terms_, factors_, terms, 0, out, length);
  }

  std::size_t length_;
  int count_;
  std::ptrdiff_t pixelStride_;
  int chunk_;
  Real* chunkSums_;
  const Real** terms_;
  Real* factors_;
};

/// Has one row for each row of squares, in which each pixel holds the mean of its square.
template <class Real>
class SquareMeans final : public Stream<Real> {
 public:
  /// If `input` is only a plane of bytes times `scale`, pass those too, since bytes are quicker to
  /// sum.
  SquareMeans(Arena& arena, const Squares& squares, Stream<Real>& input,
              const Plane* bytes = nullptr, Real scale = 1)
      : Stream<Real>(input.length(), 1),
        squares_(squares),
        input_(input),
        bytes_(bytes),
        scale_(scale),
        windows_(arena, input.length(), side(), channels()),
        sums_(zeros(arena, input.length() + 2 * windows_.lookahead())),
        means_(zeros(arena, input.length() + 3 * windows_.lookahead())),
        gains_(zeros(arena, input.length())),
        row_(arena.row<Real>(input.length())),
        wholeSums_(arena.row<std::int16_t>(input.length())) {
    const int width = squares.area.columns.size();
    for (int x = 0; x < width; x += side())
      std::fill_n(gains_ + x * channels(), channels(), Real{1} / std::min(side(), width - x));
  }

  void start(Range /*rows*/) override {}

  void read(Range indices, Real* const* out) override {
    for (int index = indices.begin; index < indices.end; ++index, ++out) {
      const Range rows = squares_.rowsOf(index);
      bytes_ != nullptr ? sumBytes(rows) : sumRows(rows);
      kernels_.fill(sums_ + this->length(), 0, 2 * kVectorLanes<Real>);
      // The gains keep each mean on the first pixel of its square, and set the other pixels to
      // zero. The window that ends at a pixel then contains only one mean, that of the pixel's
      // square.
      Real* firsts = means_ + windows_.lookahead();
      windows_.sum(sums_, Real{1} / rows.size(), firsts);
      kernels_.amplify(firsts, gains_, 1, this->length());
      windows_.sum(means_, 1, *out);
    }
  }

 private:
  int side() const { return std::min(squares_.sides[0], squares_.area.columns.size()); }
  int channels() const { return static_cast<int>(this->length()) / squares_.area.columns.size(); }

  static Real* zeros(Arena& arena, std::size_t length) {
    Real* row = arena.row<Real>(length + kVectorLanes<Real>);
    std::fill_n(row, Arena::pitch<Real>(length + kVectorLanes<Real>), 0);
    return row;
  }

  /// The first rows of a square go straight into the sums, and later ones are added.
  template <class Make>
  void accumulate(bool isFirst, const Make& make) {
    make(isFirst ? sums_ : row_);
    if (isFirst) return;
    const std::array<const Real*, 2> terms = {sums_, row_};
    kernels_.mix(terms.data(), std::array<Real, 2>{1, 1}.data(), 2, 0, sums_, this->length());
  }

  void sumRows(Range rows) {
    input_.start(rows);
    for (int y = rows.begin; y < rows.end; ++y)
      accumulate(y == rows.begin, [&](Real* to) { input_.read({y, y + 1}, &to); });
  }

  void sumBytes(Range rows) {
    // The sum of this many bytes fits in 15 bits.
    constexpr int kMostRows = 128;
    forEachBlock(rows, kMostRows, [&](Range block) {
      bytes_->sampleStride == 1 ? addUp<1>(block) : addUp<2>(block);
      accumulate(block.begin == rows.begin, [&](Real* to) {
        kernels_.load(wholeSums_, Depth::S16, scale_, to, this->length(), 0);
      });
    });
  }

  template <int kSampleStride>
  void addUp(Range rows) {
    std::fill_n(wholeSums_, this->length(), 0);
    int y = rows.begin;
    const auto add = [&]<int kRows>() {
      for (; y + kRows <= rows.end; y += kRows) {
        addRows<kSampleStride, kRows>(bytes_->at(squares_.area.columns.begin, y), bytes_->stride,
                                      wholeSums_, this->length());
      }
    };
    add.template operator()<4>();
    add.template operator()<2>();
    add.template operator()<1>();
  }

  template <int kSampleStride, int kRows>
  static void addRows(const std::uint8_t* __restrict first, std::ptrdiff_t stride,
                      std::int16_t* __restrict sums, std::ptrdiff_t length) {
    for (std::ptrdiff_t x = 0; x < length; ++x) {
      const auto at = [&](int row) {
        return row < kRows ? first[row * stride + x * kSampleStride] : 0;
      };
      sums[x] = static_cast<std::int16_t>(sums[x] + at(0) + at(1) + at(2) + at(3));
    }
  }

  const RealKernels<Real>& kernels_ = realKernels<Real>();
  Squares squares_;
  Stream<Real>& input_;
  const Plane* bytes_;
  Real scale_;
  WindowSums<Real> windows_;
  Real* sums_;   ///< This holds the sum of each column, followed by zeros.
  Real* means_;  ///< The means begin after lookahead() zeros.
  Real* gains_;  ///< The gain is 1 / width on the first pixel of a square, and zero elsewhere.
  Real* row_;
  std::int16_t* wholeSums_;
};

/// Gives each row of the image the row of means of its squares.
template <class T>
class RepeatedRows final : public Stream<T> {
 public:
  /// `means` must be readable in any order.
  RepeatedRows(const Squares& squares, Stream<T>& means)
      : Stream<T>(means.length(), 1), squares_(squares), means_(means) {}

  void start(Range /*rows*/) override {}

  void read(Range rows, T* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      const int index = squares_.indexOf(y);
      means_.read({index, index + 1}, out);
    }
  }

 private:
  Squares squares_;
  Stream<T>& means_;
};

}  // namespace xbin
