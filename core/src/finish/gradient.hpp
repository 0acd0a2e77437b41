// The finishing steps that take differences. Their input is one pixel larger on every side.
#pragma once

#include <array>

#include "finish/layers.hpp"
#include "kernels/pixel_kernels.hpp"

namespace xbin {

template <class T>
class Differences : public Stream<T> {
 public:
  void start(Range rows) final { input_.start(rows.grown(1)); }

  void read(Range rows, T* const* out) final {
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      const T* const* around = input_.rows({y - 1, y + 2});
      finish({around[0], around[1], around[2], step_}, *out);
    }
  }

 protected:
  Differences(Arena& arena, Stream<T>& input, std::size_t step, std::size_t length)
      : Stream<T>(length, 1), input_(arena, input, 3), step_(step) {}
  ~Differences() = default;

  virtual void finish(const Neighbourhood<T>& rows, T* out) = 0;

 private:
  Ring<T> input_;
  std::size_t step_;
};

/// Each row is a layer of dx and then one of dy.
template <class Real>
class Gradient final : public Differences<Real> {
 public:
  Gradient(Arena& arena, Stream<Real>& blurred, std::size_t channels)
      : Differences<Real>(arena, blurred, channels,
                          2 * layerPitch(blurred.length() - 2 * channels)),
        samples_(blurred.length() - 2 * channels) {}

 private:
  void finish(const Neighbourhood<Real>& rows, Real* out) override {
    const std::size_t pitch = this->length() / 2;
    const std::array<Real, 2> halves = {-0.5, 0.5};
    const std::array<const Real*, 2> beside = {rows.middle, rows.middle + 2 * rows.step};
    const std::array<const Real*, 2> around = {rows.above + rows.step, rows.below + rows.step};
    realKernels<Real>().mix(beside.data(), halves.data(), 2, 0, out, samples_);
    realKernels<Real>().mix(around.data(), halves.data(), 2, 0, out + pitch, samples_);
  }

  std::size_t samples_;  ///< In each layer.
};

template <class T>
class Edges final : public Differences<T> {
 public:
  /// Each layer of the input holds `length` samples and a pixel of `step` on both sides.
  Edges(Arena& arena, Stream<T>& input, std::size_t step, std::size_t length,
        const EdgeMetric& metric)
      : Differences<T>(arena, input, step, length), metric_(metric) {}

 private:
  void finish(const Neighbourhood<T>& rows, T* out) override {
    pixelKernels<T>().edges(rows, metric_, out, this->length());
  }

  EdgeMetric metric_;
};

}  // namespace xbin
