// The streams of the vertical pass, each of which runs one step.
#pragma once

#include <utility>

#include "passes/apply_step.hpp"
#include "streams/pixels.hpp"

namespace xbin {

/// Returns the largest number of rows that a step's kernel makes in one call.
inline int batchOf(const Step& step, std::size_t length) {
  // Short rows all fit in the cache, and large batches spread the cost of the call over them.
  if (step.kind == Step::Kind::Interpolate || length <= 128) return kLargestBlock;
  if (step.kind == Step::Kind::Decimate) return step.factor > 8 ? 2 : 4;
  return 8;
}

/// Returns the number of input rows that one such call reads at most.
inline int windowSizeOf(const Step& step, std::size_t length) {
  return step.mostInputs(batchOf(step, length));
}

/// Returns how many rows lower a VerticalStep prefetches an image, which is one batch. It returns
/// zero for a large factor, with which prefetching slows an image in the cache by a tenth.
inline int rowsAheadOf(const Step& step, std::size_t length) {
  return step.factor >= 8 ? 0 : step.factor * batchOf(step, length);
}

/// Runs any vertical step but a recursive one. Window is a Ring or an ImageWindow. With kPacked,
/// the step must be a decimation, and reads an image whose samples are every other byte.
template <class Window, class T, bool kPacked = false>
class VerticalStep final : public Stream<T> {
 public:
  /// A filter in place has just read the rows that it writes, so they are not prefetched.
  VerticalStep(Arena& arena, const Step& step, const Window& window, bool isInPlace = false)
      // An interpolation gains little from larger blocks, and small ones are still in the cache
      // when the next stream reads them.
      : Stream<T>(window.length(),
                  step.kind == Step::Kind::Interpolate ? 4 : batchOf(step, window.length())),
        step_(step),
        window_(window),
        isInPlace_(isInPlace),
        state_(
            boxFilterStateFor<T>(arena, step, window.length(), Arena::pitch<T>(window.length()))) {}

  void start(Range rows) override {
    window_.start(step_.inputsOf(rows));
    state_.fresh = true;
  }

  void read(Range rows, T* const* out) override {
    if constexpr (std::is_same_v<Window, Ring<T>>) {
      apply(rows, out, padded<T>(this->length()), 0);
    } else {
      apply(rows, out, this->length(), window_.ahead(rowsAheadOf(step_, this->length())));
    }
  }

  /// Only the kernels of an interpolation write images.
  static bool canWrite(const Step& step, const Plane& image, Range columns) {
    if (!std::is_same_v<Window, Ring<T>> || step.kind != Step::Kind::Interpolate) return false;
    const bool writesPacked = kIsFixed<T> && suitsPackedKernels(image, columns);
    const bool writesWords = std::is_same_v<T, float> && image.format.depth == Depth::U16 &&
                             suitsKernels(image, columns, kVectorLanes<T>);
    return writesPacked || writesWords || suitsStores<T>(image, columns);
  }
  bool writesImage(const Plane& image) const override {
    return canWrite(step_, image, image.area.columns);
  }

  /// The step must be an interpolation.
  void readInto(Range rows, const Plane& image) override {
    const std::ptrdiff_t ahead = isInPlace_ ? 0 : image.ahead(step_.factor);
    if constexpr (std::is_same_v<Window, Ring<float>>) {
      if (image.format.depth == Depth::U16) {
        return stepKernels<T, T>(step_.fuses)
            .interpolateWords(
                step_.taps<T>(), floorMod(rows.begin + step_.before, step_.factor),
                {window_.rows(step_.inputsOf(rows)), rowsOf<std::uint16_t>(image, rows).data(),
                 rows.size(), this->length()},
                image.format);
      }
    }
    if constexpr (std::is_same_v<Window, Ring<Fixed>>) {
      if (image.sampleStride == 2) {
        return stepKernels<Fixed, std::uint8_t>().interpolatePacked(
            step_.taps<T>(), floorMod(rows.begin + step_.before, step_.factor),
            {window_.rows(step_.inputsOf(rows)), rowsOf<std::uint8_t>(image, rows).data(),
             rows.size(), this->length(), ahead});
      }
    }
    if constexpr (std::is_same_v<Window, Ring<T>>)
      apply(rows, rowsOf<Stored<T>>(image, rows).data(), this->length(), ahead);
  }

 private:
  using In = typename Window::Sample;

  template <class Out>
  void apply(Range rows, Out* const* out, std::size_t length, std::ptrdiff_t ahead) {
    forEachBlock(rows, batchOf(step_, this->length()), [&](Range block) {
      const In* const* in = window_.rows(step_.inputsOf(block));
      const RowBatch<In, Out> batch = {in, out + (block.begin - rows.begin), block.size(), length,
                                       ahead};
      if constexpr (kPacked) return stepKernels<In, Out>().decimatePacked(step_.taps<T>(), batch);
      applyStep(step_, block.begin, batch, state_);
      state_.fresh = false;
    });
  }

  const Step& step_;
  Window window_;
  bool isInPlace_;
  BoxFilterState<T> state_;
};

template <class T>
Stream<T>& makeVerticalStep(Arena& arena, const Step& step, Stream<T>& input,
                            bool isInPlace = false) {
  return arena.make<VerticalStep<Ring<T>, T>>(
      arena, step, Ring<T>(arena, input, windowSizeOf(step, input.length())), isInPlace);
}

template <class Sample>
ImageWindow<Sample> windowFor(Arena& arena, const Step& step, const ImageRows& image, Range columns,
                              const PerChannel& outside) {
  return {arena, image, columns, outside, windowSizeOf(step, image.plane().samplesIn(columns))};
}

template <class T, class Sample, bool kPacked = false>
Stream<T>& makeVerticalStepOnImage(Arena& arena, const Step& step, const ImageRows& image,
                                   Range columns, const PerChannel& outside) {
  return arena.make<VerticalStep<ImageWindow<Sample>, T, kPacked>>(
      arena, step, windowFor<Sample>(arena, step, image, columns, outside));
}

/// Passes on the output of a decimation. Rows whose inputs all lie in a constant border are copied
/// from that constant, without running the decimation.
template <class T>
class ConstantBeyond final : public Stream<T> {
 public:
  /// `height` is that of the step's input, and `constant` is a row of the border.
  ConstantBeyond(Stream<T>& decimated, const Step& step, int height, const T* constant)
      : Stream<T>(decimated.length(), decimated.block()),
        input_(decimated),
        inside_{floorDiv(step.before - step.size, step.factor) + 1,
                floorDiv(height - 1 + step.before, step.factor) + 1},
        constant_(constant) {}

  void start(Range rows) override {
    if (!rows.clipped(inside_).empty()) input_.start(rows.clipped(inside_));
  }

  void read(Range rows, T* const* out) override {
    const Range part = inside_.clipped(rows);
    if (!part.empty()) input_.read(part, out + (part.begin - rows.begin));
    for (int y = rows.begin; y < rows.end; ++y) {
      if (!part.contains(y)) std::copy_n(constant_, this->length(), out[y - rows.begin]);
    }
  }

 private:
  Stream<T>& input_;
  Range inside_;
  const T* constant_;
};

/// Runs the recursive filter vertically. start() runs the upward pass and stores its results, and
/// read() runs the downward pass and adds them. The domain is the range of rows that all bands make
/// together, or the current strip of a rotated blur. Both passes begin from its ends, so that the
/// result does not depend on the band.
template <class Real>
class VerticalRecursion final : public Stream<Real> {
 public:
  /// The input must be readable in any order. The domain may change before each start().
  VerticalRecursion(Arena& arena, const Step& step, Stream<Real>& input, const Range& domain,
                    int mostRows)
      : Stream<Real>(input.length(), kBlock),
        step_(step),
        input_(input),
        domain_(domain),
        inputs_(arena.rows<Real>(kBlock, input.length())),
        upward_(arena.rows<Real>(mostRows, input.length())),
        state_(arena.array<Real>(Recursion<Real>::kStateRows * padded<Real>(input.length()))) {}

  void start(Range rows) override {
    const Range whole = step_.inputsOf(domain_);
    first_ = rows.begin;
    fresh_ = true;
    goUp({domain_.end, whole.end}, false);
    goUp({rows.end, domain_.end}, false);
    goUp(rows, true);
    fresh_ = true;
    for (const Range before :
         {Range{whole.begin, domain_.begin}, Range{domain_.begin, rows.begin}}) {
      forEachBlock(before, kBlock, [&](Range block) { recurse(block, 1, nullptr, nullptr); });
    }
  }

  void read(Range rows, Real* const* out) override {
    forEachBlock(rows, kBlock, [&](Range block) {
      recurse(block, 1, out + (block.begin - rows.begin), upward_ + (block.begin - first_));
    });
  }

 private:
  static constexpr int kBlock = 4;

  void goUp(Range rows, bool keep) {
    for (int end = rows.end; end > rows.begin; end -= kBlock) {
      const Range block = {std::max(end - kBlock, rows.begin), end};
      recurse(block, -1, keep ? upward_ + (end - 1 - first_) : nullptr, nullptr);
    }
  }

  void recurse(Range block, int direction, Real* const* out, const Real* const* add) {
    input_.start(block);
    input_.read(block, inputs_);
    const RowBatch<Real, Real> rows = {inputs_ + (direction > 0 ? 0 : block.size() - 1), out,
                                       block.size(), padded<Real>(this->length())};
    const bool settles = direction > 0 ? block.end == domain_.begin : block.begin == domain_.end;
    stepKernels<Real, Real>().recurse(
        step_.poles, {rows, direction, add, state_, std::exchange(fresh_, false), settles});
  }

  const Step& step_;
  Stream<Real>& input_;
  const Range& domain_;
  Real** inputs_;
  Real** upward_;
  Real* state_;
  int first_ = 0;
  bool fresh_ = true;
};

}  // namespace xbin
