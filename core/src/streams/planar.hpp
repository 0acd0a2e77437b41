// Streams whose rows hold one plane for each channel, so that channels can be combined.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "kernels/pixels.hpp"
#include "plan/stretch.hpp"
#include "streams/stream.hpp"

namespace xbin {

/// Samples from one plane of a row to the next.
template <class Real>
std::size_t planePitch(std::size_t width) {
  return padded<Real>(width) + kVectorLanes<Real>;
}

template <class Real>
class Split final : public Stream<Real> {
 public:
  Split(Arena& arena, Stream<Real>& input, int channels)
      : Stream<Real>(channels * planePitch<Real>(input.length() / channels), 1),
        input_(arena, input),
        channels_(channels),
        planes_(arena.array<Real*>(channels)) {}

  void start(Range rows) override { input_.start(rows); }

  void read(Range rows, Real* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      for (int c = 0; c < channels_; ++c) planes_[c] = *out + c * (this->length() / channels_);
      realKernels<Real>().split(input_.row(y), channels_, planes_, input_.length() / channels_);
    }
  }

 private:
  Ring<Real> input_;
  int channels_;
  Real** planes_;
};

template <class Real>
class Stretched final : public Stream<Real> {
 public:
  /// The input covers `available`; its last pixels stand in for any beyond.
  Stretched(Arena& arena, Stream<Real>& input, int planes, const Area& available, Range columns,
            Stretch x, Stretch y)
      : Stream<Real>(planes * planePitch<Real>(columns.size()), 1),
        input_(arena, input, 3),
        planes_(planes),
        available_(available),
        columns_(columns),
        x_(x),
        y_(y),
        narrow_(arena.row<Real>(x.inputsOf(columns).size() + kVectorLanes<Real>)),
        wide_(arena.row<Real>(2 * padded<Real>(columns.size()))) {}

  void start(Range rows) override {
    const Range needed = y_.inputsOf(rows);
    input_.start({nearestRow(needed.begin), nearestRow(needed.end - 1) + 1});
  }

  void read(Range rows, Real* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      const int own = floorDiv(y, y_.factor);
      const int other = y_.factor == 1 ? own : own + (floorMod(y, 2) == 0 ? -1 : 1);
      const Range window = {nearestRow(std::min(own, other)), nearestRow(std::max(own, other)) + 1};
      const Real* const* in = input_.rows(window);
      for (int plane = 0; plane < planes_; ++plane) {
        const std::size_t offset = plane * planePitch<Real>(available_.columns.size());
        stretchPlane({in[nearestRow(own) - window.begin] + offset,
                      in[nearestRow(other) - window.begin] + offset},
                     *out + plane * (this->length() / planes_));
      }
    }
  }

 private:
  int nearestRow(int y) const {
    return std::clamp(y, available_.rows.begin, available_.rows.end - 1);
  }

  void stretchPlane(const std::array<const Real*, 2>& in, Real* out) {
    const RealKernels<Real>& kernels = realKernels<Real>();
    const std::array<Real, 2> weights = {static_cast<Real>(1 - y_.lean), static_cast<Real>(y_.lean)};
    const int width = available_.columns.size();
    if (x_.factor == 1) return kernels.mix(in.data(), weights.data(), 2, 0, out, width);

    const Range needed = x_.inputsOf(columns_);
    Real* known = narrow_ + (available_.columns.begin - needed.begin);
    kernels.mix(in.data(), weights.data(), 2, 0, known, width);
    std::fill(narrow_, known, known[0]);
    std::fill(known + width, narrow_ + needed.size(), known[width - 1]);
    kernels.stretch(narrow_, static_cast<Real>(x_.lean), wide_, needed.size() - 2);
    std::copy_n(wide_ + floorMod(columns_.begin, 2), columns_.size(), out);
  }

  Ring<Real> input_;
  int planes_;
  Area available_;
  Range columns_;
  Stretch x_;
  Stretch y_;
  Real* narrow_;
  Real* wide_;
};

/// A weighted channel of one of several streams.
struct Term {
  int input;
  int channel;
  double weight;
};
using Sum = std::vector<Term>;

/// One plane for each sum.
template <class Real>
class Mixed final : public Stream<Real> {
 public:
  Mixed(Arena& arena, std::span<Ring<Real>*> inputs, std::span<const Sum> sums, std::size_t width)
      : Stream<Real>(sums.size() * planePitch<Real>(width), 1),
        inputs_(inputs),
        sums_(sums),
        width_(width) {
    std::size_t mostTerms = 0;
    for (const Sum& sum : sums) mostTerms = std::max(mostTerms, sum.size());
    rows_ = arena.array<const Real*>(mostTerms);
    weights_ = arena.array<Real>(mostTerms);
  }

  void start(Range rows) override {
    for (Ring<Real>* input : inputs_) input->start(rows);
  }

  void read(Range rows, Real* const* out) override {
    const std::size_t pitch = planePitch<Real>(width_);
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      for (std::size_t plane = 0; plane < sums_.size(); ++plane) {
        int count = 0;
        for (const Term& term : sums_[plane]) {
          rows_[count] = inputs_[term.input]->row(y) + term.channel * pitch;
          weights_[count++] = static_cast<Real>(term.weight);
        }
        realKernels<Real>().mix(rows_, weights_, count, 0, *out + plane * pitch, width_);
      }
    }
  }

 private:
  std::span<Ring<Real>*> inputs_;
  std::span<const Sum> sums_;
  std::size_t width_;
  const Real** rows_;
  Real* weights_;
};

}  // namespace xbin
