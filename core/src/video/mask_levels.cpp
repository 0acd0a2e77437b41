#include "video/mask_levels.hpp"

#include <stdexcept>

#include "common/luma.hpp"
#include "weighting/survey.hpp"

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

/// In levels of weight, from the samples' black to their white.
double slopeOf(const MaskReading& reading) {
  // Where white is not above black, this makes a step that is sharp to 8-bit masks.
  constexpr double kNarrowest = 1.0 / 1024;
  return (reading.invert ? -255 : 255) / std::max(reading.white - reading.black, kNarrowest);
}

}  // namespace

std::optional<double> brightestOfShape(const Frame& mask, const MaskReading& reading) {
  Arena arena;
  const Picture picture(mask, 0);
  MaskLevels levels(arena, picture, reading);
  const Range rows = levels.varying(arena).rows;
  Fixed darkest = levels.row(0)[0];
  Fixed brightest = darkest;
  for (int y = rows.begin; y < rows.end; ++y) {
    for (const Fixed weight : std::span(levels.row(y), mask.width)) {
      darkest = std::min(darkest, weight);
      brightest = std::max(brightest, weight);
    }
  }
  if (darkest == brightest) return {};
  return 1.0 * brightest / kFullWeight<Fixed>;
}

MaskLevels::MaskLevels(Arena& arena, const Picture& picture, const MaskReading& reading)
    : width_(picture.area().columns.size()),
      offset_((reading.invert ? 255 : 0) - reading.black * slopeOf(reading)),
      sum_(arena.row<float>(width_)),
      weights_(arena.row<Fixed>(width_ + 1)) {
  for (int i = 0; i < picture.planeCount(); ++i) addPlane(arena, picture, i, reading);
  if (termCount_ == 0)
    throw std::invalid_argument("its format has no alpha, so set mask-source=luma");
}

void MaskLevels::addPlane(Arena& arena, const Picture& picture, int index,
                          const MaskReading& reading) {
  const std::span components = picture.components(index);
  if (std::all_of(components.begin(), components.end(),
                  [&](Component component) { return shareOf(component, reading.source) == 0; }))
    return;
  const Plane& plane = picture.plane(index);
  const Range columns = plane.area.columns;
  float** layers = arena.rows<float>(plane.channels, width_);
  inputs_.at(inputCount_++) = {
      &arena.make<Pixels<float>>(arena, arena.make<ImageRows>(plane, Extent{}, columns), columns),
      plane.channels, plane.channels > 1 ? arena.row<float>(plane.samplesIn(columns)) : layers[0],
      layers};
  for (int c = 0; c < plane.channels; ++c) {
    const double factor =
        shareOf(components[c], reading.source) * slopeOf(reading) / picture.range(components[c]);
    if (factor == 0) continue;
    offset_ -= factor * picture.black(components[c]);
    channels_.at(termCount_) = {&plane, c};
    terms_.at(termCount_) = layers[c];
    factors_.at(termCount_++) = static_cast<float>(factor);
  }
}

Area MaskLevels::varying(Arena& arena) const {
  Area bounds;
  for (const auto& [plane, channel] : std::span(channels_).first(termCount_))
    bounds = bounds.joined(boundsOfAllButFirst(arena, *plane, channel));
  return bounds;
}

const Fixed* MaskLevels::row(int y) {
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

}  // namespace xbin::video
