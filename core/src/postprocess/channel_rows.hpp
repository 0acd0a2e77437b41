// Streams that separate channels, upsample them and combine them. Each of their rows holds one or
// more channel rows. A channel row is the samples of one channel side by side, and the next begins
// channelRowPitch() samples further on.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "kernels/pixels/pixel_kernels.hpp"
#include "plan/upsampling.hpp"
#include "streams/stream.hpp"

namespace xbin {

template <class T>
class Split final : public Stream<T> {
 public:
  /// Makes a channel row for each of the `kept` channels.
  Split(Arena& arena, Stream<T>& input, int channels, std::span<const int> kept)
      : Stream<T>(kept.size() * channelRowPitch(input.length() / channels), 1),
        input_(arena, input),
        channels_(channels),
        kept_(kept),
        channelRows_(arena.array<T*>(channels)) {
    std::fill_n(channelRows_, channels, arena.row<T>(input.length() / channels));
  }

  void start(Range rows) override { input_.start(rows); }

  void read(Range rows, T* const* out) override {
    const std::size_t width = input_.length() / channels_;
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      for (std::size_t i = 0; i < kept_.size(); ++i)
        channelRows_[kept_[i]] = *out + i * channelRowPitch(width);
      kernels_.split(input_.row(y), channels_, channelRows_, width);
    }
  }

 private:
  const PixelKernels<T>& kernels_ = pixelKernels<T>();
  Ring<T> input_;
  int channels_;
  std::span<const int> kept_;
  T** channelRows_;  ///< The channels that are not kept share a spare row.
};

/// Upsamples the channel rows of a subsampled plane to full resolution. The output begins at an odd
/// column.
template <class T>
class Upsampled final : public Stream<T> {
 public:
  /// The last of the `available` input rows stands in for any row below it.
  Upsampled(Arena& arena, Stream<T>& input, int channelRows, Range available, std::size_t width,
            Upsampling x, Upsampling y)
      : Stream<T>(channelRows * channelRowPitch(width), 1),
        input_(arena, input, 2),
        channelRows_(channelRows),
        available_(available),
        width_(width),
        y_(y),
        neighbourWeightX_(asFactor<T>(x.neighbourWeight)),
        neighbourWeightY_(asFactor<T>(y.neighbourWeight)) {}

  void start(Range rows) override { input_.start(inputsOf(rows)); }

  void read(Range rows, T* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      const Range window = inputsOf({y, y + 1});
      const T* const* in = input_.rows(window);
      const T* nearest = in[0];
      const T* next = in[window.size() - 1];
      if (y % 2 == 0) std::swap(nearest, next);
      for (int channelRow = 0; channelRow < channelRows_; ++channelRow) {
        const std::size_t from = channelRow * (input_.length() / channelRows_);
        kernels_.upsample(nearest + from, next + from, neighbourWeightY_, neighbourWeightX_,
                          *out + channelRow * channelRowPitch(width_), (width_ + 1) / 2);
      }
    }
  }

 private:
  Range inputsOf(Range rows) const {
    const Range wanted = y_.inputsOf(rows);
    return {std::min(wanted.begin, available_.end - 1), std::min(wanted.end, available_.end)};
  }

  const PixelKernels<T>& kernels_ = pixelKernels<T>();
  Ring<T> input_;
  int channelRows_;
  Range available_;
  std::size_t width_;
  Upsampling y_;
  T neighbourWeightX_;
  T neighbourWeightY_;
};

/// One term of a Sum: `factor` times a channel of one of several input streams.
struct Term {
  int input;
  int channel;
  double factor;
};
using Sum = std::vector<Term>;

/// Makes one channel row for each Sum.
template <class T>
class Mixed final : public Stream<T> {
 public:
  /// Terms whose input is null are left out.
  Mixed(Arena& arena, std::span<Ring<T>*> inputs, std::span<const Sum> sums, std::size_t width)
      : Stream<T>(sums.size() == 1 ? width : sums.size() * channelRowPitch(width), 1),
        inputs_(inputs),
        sums_(sums),
        width_(width) {
    std::size_t mostTerms = 0;
    for (const Sum& sum : sums) mostTerms = std::max(mostTerms, sum.size());
    rows_ = arena.array<const T*>(mostTerms);
    factors_ = arena.array<T*>(sums.size());
    for (std::size_t channelRow = 0; channelRow < sums.size(); ++channelRow) {
      T* factor = factors_[channelRow] = arena.array<T>(mostTerms);
      for (const Term& term : sums[channelRow]) {
        if (inputs[term.input] != nullptr) *factor++ = asFactor<T>(term.factor);
      }
    }
  }

  void start(Range rows) override {
    for (Ring<T>* input : inputs_) {
      if (input != nullptr) input->start(rows);
    }
  }

  void read(Range rows, T* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      for (std::size_t channelRow = 0; channelRow < sums_.size(); ++channelRow)
        add(sums_[channelRow], factors_[channelRow], y,
            *out + channelRow * channelRowPitch(width_));
    }
  }

 private:
  void add(const Sum& sum, const T* factors, int y, T* channelRow) {
    int count = 0;
    for (const Term& term : sum) {
      if (inputs_[term.input] == nullptr) continue;
      rows_[count++] = inputs_[term.input]->row(y) + term.channel * channelRowPitch(width_);
    }
    kernels_.mix(rows_, factors, count, 0, channelRow, width_);
  }

  const PixelKernels<T>& kernels_ = pixelKernels<T>();
  std::span<Ring<T>*> inputs_;
  std::span<const Sum> sums_;
  std::size_t width_;
  const T** rows_;
  T** factors_;  ///< factors_[i] holds the factors of the terms of sum i.
};

}  // namespace xbin
