#include "video/stretched_mask.hpp"

#include <stdexcept>

#include "common/luma.hpp"
#include "kernels/shape_kernels.hpp"
#include "video/picture.hpp"

namespace xbin::video {
namespace {

double shareOf(Component component, MaskSource source) {
  if (source == MaskSource::Alpha) return component == Component::Alpha ? 1 : 0;
  switch (component) {
    case Component::Luma:
      return 1;
    case Component::Red:
      return kLumaRed;
    case Component::Green:
      return kLumaGreen;
    case Component::Blue:
      return kLumaBlue;
    default:
      return 0;
  }
}

/// The brightness or the alpha of a picture, as weights.
class Levels {
 public:
  Levels(Arena& arena, const Picture& picture, const MaskFit& fit)
      : width_(picture.area().columns.size()),
        offset_(fit.invert ? 255 : 0),
        sum_(arena.row<float>(width_)),
        weights_(arena.row<Fixed>(width_ + 1)) {
    for (int i = 0; i < picture.planeCount(); ++i) addPlane(arena, picture, i, fit);
    if (termCount_ == 0)
      throw std::invalid_argument("its format has no alpha, so set mask-source=luma");
  }

  /// Its last weight comes twice. It is valid until the next call.
  const Fixed* row(int y) {
    const RealKernels<float>& kernels = realKernels<float>();
    for (Input& input : std::span(inputs_).first(inputCount_)) {
      input.pixels->read({y, y + 1}, &input.samples);
      if (input.channels > 1) kernels.split(input.samples, input.channels, input.layers, width_);
    }
    kernels.mix(terms_.data(), factors_.data(), termCount_, static_cast<float>(offset_), sum_,
                width_);
    byteKernels().demote(sum_, kLevel<Fixed>, weights_, width_);
    // Video may be blacker than black, or whiter than white.
    std::transform(weights_, weights_ + width_, weights_,
                   [](Fixed weight) { return std::clamp<Fixed>(weight, 0, kFullWeight<Fixed>); });
    weights_[width_] = weights_[width_ - 1];
    return weights_;
  }

 private:
  struct Input {
    Pixels<float>* pixels;
    int channels;
    float* samples;
    float** layers;
  };

  void addPlane(Arena& arena, const Picture& picture, int index, const MaskFit& fit) {
    const std::span components = picture.components(index);
    if (std::all_of(components.begin(), components.end(),
                    [&](Component component) { return shareOf(component, fit.source) == 0; }))
      return;
    const Plane& plane = picture.plane(index);
    const Range columns = plane.area.columns;
    float** layers = arena.rows<float>(plane.channels, width_);
    inputs_.at(inputCount_++) = {
        &arena.make<Pixels<float>>(arena, arena.make<ImageRows>(plane, Extent{}, columns), columns),
        plane.channels, plane.channels > 1 ? arena.row<float>(plane.samplesIn(columns)) : layers[0],
        layers};
    for (int c = 0; c < plane.channels; ++c) {
      const double factor = shareOf(components[c], fit.source) * (fit.invert ? -255 : 255) /
                            picture.range(components[c]);
      if (factor == 0) continue;
      offset_ -= factor * picture.black(components[c]);
      terms_.at(termCount_) = layers[c];
      factors_.at(termCount_++) = static_cast<float>(factor);
    }
  }

  int width_;
  double offset_;
  std::array<Input, 3> inputs_ = {};
  int inputCount_ = 0;
  std::array<const float*, 3> terms_ = {};
  std::array<float, 3> factors_ = {};
  int termCount_ = 0;
  float* sum_;
  Fixed* weights_;
};

/// Where a pixel's centre lies among those of the mask.
struct Place {
  int before;
  Fixed share;  ///< Of the way to the next one.
};

Place placeOf(int pixel, int size, int maskSize) {
  const double at = std::clamp((pixel + 0.5) * maskSize / size - 0.5, 0.0, maskSize - 1.0);
  const int before = static_cast<int>(at);
  return {before, asFactor<Fixed>(at - before)};
}

/// Stretches one row.
class Across {
 public:
  Across(Arena& arena, int maskWidth, int width)
      : maskWidth_(maskWidth),
        width_(width),
        firsts_(arena.array<int>(maskWidth + std::uint64_t{1})),
        shares_(arena.array<Fixed>(width)) {
    int reached = 0;
    for (int x = 0; x < width; ++x) {
      const Place place = placeOf(x, width, maskWidth);
      shares_[x] = place.share;
      while (reached <= place.before) firsts_[reached++] = x;
    }
    std::fill(firsts_ + reached, firsts_ + maskWidth + 1, width);
  }

  void stretch(const Fixed* in, Fixed* out) const {
    if (maskWidth_ == width_) return void(std::copy_n(in, width_, out));
    for (int i = 0, next = 1; i < maskWidth_; i = next++) {
      const int rise = in[next] - in[i];
      if (rise == 0) {
        // Most of a mask is runs of black and of white.
        while (next < maskWidth_ && in[next + 1] == in[i]) ++next;
        std::fill(out + firsts_[i], out + firsts_[next], Fixed{in[i]});
        continue;
      }
      for (int x = firsts_[i]; x < firsts_[next]; ++x)
        out[x] = static_cast<Fixed>(in[i] + ((rise * shares_[x] + kFixedOne / 2) >> 15));
    }
  }

 private:
  int maskWidth_;
  int width_;
  int* firsts_;  ///< For each pixel of the mask, the first column that lies past its centre.
  Fixed* shares_;
};

/// Makes each row from the two stretched rows of the mask that it lies between.
class Down final : public Writer {
 public:
  Down(Band& band, const Picture& mask, const MaskFit& fit, const Across& across, const Plane& out)
      : Writer(band.rows),
        levels_(band.arena, mask, fit),
        across_(across),
        maskHeight_(mask.area().rows.size()),
        out_(out),
        rows_(band.arena.rows<Fixed>(2, fit.width)) {}

  void write(Range block) override {
    for (int y = block.begin; y < block.end; ++y) {
      const auto [before, share] = placeOf(y, out_.area.rows.size(), maskHeight_);
      const Fixed* upper = stretched(before);
      bytesBetween(upper, share == 0 ? upper : stretched(before + 1), share, out_.at(0, y),
                   out_.area.columns.size());
    }
  }

 private:
  const Fixed* stretched(int y) {
    if (std::exchange(held_[y % 2], y) != y) across_.stretch(levels_.row(y), rows_[y % 2]);
    return rows_[y % 2];
  }

  Levels levels_;
  const Across& across_;
  int maskHeight_;
  const Plane& out_;
  Fixed** rows_;
  std::array<int, 2> held_ = {-1, -1};  ///< Which of the mask's rows those are.
};

}  // namespace

void StretchedMask::make(const Frame& mask, const MaskFit& fit) {
  Arena& arena = workspace_.arena;
  arena.reset();
  plane_ = scratchPlane(arena, {{0, fit.width}, {0, fit.height}}, Depth::U8);
  const Picture picture(mask, 0);
  const Across across(arena, mask.width, fit.width);
  workspace_.runBands(plane_, 0, [&](Band& band) {
    band.add(arena.make<Down>(band, picture, fit, across, plane_));
  });
}

}  // namespace xbin::video
