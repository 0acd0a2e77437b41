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

}  // namespace

MaskLevels::MaskLevels(Arena& arena, const Picture& picture, const MaskFit& fit)
    : width_(picture.area().columns.size()),
      offset_(fit.invert ? 255 : 0),
      sum_(arena.row<float>(width_)),
      weights_(arena.row<Fixed>(width_ + 1)) {
  for (int i = 0; i < picture.planeCount(); ++i) addPlane(arena, picture, i, fit);
  if (termCount_ == 0)
    throw std::invalid_argument("its format has no alpha, so set mask-source=luma");
}

void MaskLevels::addPlane(Arena& arena, const Picture& picture, int index, const MaskFit& fit) {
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
