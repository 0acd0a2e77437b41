// Streams whose rows hold one layer for each channel, so that channels can be combined.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "kernels/pixel_kernels.hpp"
#include "plan/stretch.hpp"
#include "streams/stream.hpp"

namespace xbin {

template <class Real>
class Split final : public Stream<Real> {
 public:
  Split(Arena& arena, Stream<Real>& input, int channels)
      : Stream<Real>(channels * layerPitch<Real>(input.length() / channels), 1),
        input_(arena, input),
        channels_(channels),
        layers_(arena.array<Real*>(channels)) {}

  void start(Range rows) override { input_.start(rows); }

  void read(Range rows, Real* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      for (int c = 0; c < channels_; ++c) layers_[c] = *out + c * (this->length() / channels_);
      realKernels<Real>().split(input_.row(y), channels_, layers_, input_.length() / channels_);
    }
  }

 private:
  Ring<Real> input_;
  int channels_;
  Real** layers_;
};

/// Layers of a subsampled plane at full resolution, from an odd column on.
template <class Real>
class Stretched final : public Stream<Real> {
 public:
  /// The input's first and last rows stand in for any beyond `available`.
  Stretched(Arena& arena, Stream<Real>& input, int layers, Range available, std::size_t width,
            Stretch x, Stretch y)
      : Stream<Real>(layers * layerPitch<Real>(width), 1),
        input_(arena, input, 2),
        layers_(layers),
        available_(available),
        width_(width),
        x_(x),
        y_(y) {}

  void start(Range rows) override { input_.start(inputsOf(rows)); }

  void read(Range rows, Real* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      const Range window = inputsOf({y, y + 1});
      const Real* const* in = input_.rows(window);
      const Real* near = in[0];
      const Real* far = in[window.size() - 1];
      if (y % 2 == 0) std::swap(near, far);
      for (int layer = 0; layer < layers_; ++layer) {
        const std::size_t from = layer * (input_.length() / layers_);
        realKernels<Real>().stretch(near + from, far + from, static_cast<Real>(y_.lean),
                                    static_cast<Real>(x_.lean),
                                    *out + layer * layerPitch<Real>(width_), (width_ + 1) / 2);
      }
    }
  }

 private:
  Range inputsOf(Range rows) const {
    const Range wanted = y_.inputsOf(rows);
    return {std::min(wanted.begin, available_.end - 1), std::min(wanted.end, available_.end)};
  }

  Ring<Real> input_;
  int layers_;
  Range available_;
  std::size_t width_;
  Stretch x_;
  Stretch y_;
};

/// A weighted channel of one of several streams.
struct Term {
  int input;
  int channel;
  double weight;
};
using Sum = std::vector<Term>;

/// One layer for each sum.
template <class Real>
class Mixed final : public Stream<Real> {
 public:
  /// Terms whose input is null are left out. The sums are added to the layers of `base`, if given.
  Mixed(Arena& arena, std::span<Ring<Real>*> inputs, std::span<const Sum> sums, std::size_t width,
        Stream<Real>* base = nullptr)
      : Stream<Real>(sums.size() * layerPitch<Real>(width), 1),
        inputs_(inputs),
        sums_(sums),
        width_(width),
        base_(base) {
    const std::size_t mostTerms = std::ranges::max(sums, {}, &Sum::size).size() + 1;
    rows_ = arena.array<const Real*>(mostTerms);
    weights_ = arena.array<Real>(mostTerms);
  }

  void start(Range rows) override {
    if (base_ != nullptr) base_->start(rows);
    for (Ring<Real>* input : inputs_) {
      if (input != nullptr) input->start(rows);
    }
  }

  void read(Range rows, Real* const* out) override {
    if (base_ != nullptr) base_->read(rows, out);
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      for (std::size_t layer = 0; layer < sums_.size(); ++layer) {
        add(sums_[layer], y, *out + layer * layerPitch<Real>(width_));
      }
    }
  }

 private:
  void add(const Sum& sum, int y, Real* layer) {
    int count = 0;
    for (const Term& term : sum) {
      if (inputs_[term.input] == nullptr) continue;
      rows_[count] = inputs_[term.input]->row(y) + term.channel * layerPitch<Real>(width_);
      weights_[count++] = static_cast<Real>(term.weight);
    }
    if (base_ != nullptr) {
      if (count == 0) return;
      rows_[count] = layer;
      weights_[count++] = 1;
    }
    realKernels<Real>().mix(rows_, weights_, count, 0, layer, width_);
  }

  std::span<Ring<Real>*> inputs_;
  std::span<const Sum> sums_;
  std::size_t width_;
  Stream<Real>* base_;
  const Real** rows_;
  Real* weights_;
};

}  // namespace xbin
