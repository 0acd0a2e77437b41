// Computes a mask's weights as an offset plus a weighted sum of up to three rows of samples.
#include "video/mask_weight_rows.hpp"

#include <stdexcept>

#include "common/luma.hpp"
#include "weighting/weight_bounds.hpp"

namespace xbin::video {
namespace {

bool picksChannel(MaskSource source) {
  return source == MaskSource::BrightestChannel || source == MaskSource::DarkestChannel;
}

bool isRead(Component component, MaskSource source) {
  if (source == MaskSource::Alpha) return component == Component::Alpha;
  return isColor(component) && (picksChannel(source) || !isChroma(component));
}

double lumaCoefficientOf(Component component) {
  switch (component) {
    case Component::Red:
      return kLumaRed;
    case Component::Green:
      return kLumaGreen;
    case Component::Blue:
      return kLumaBlue;
    default:
      return 1;
  }
}

/// Returns the change of the weight, in 8-bit levels, as the source's value goes from 0 to 1.
double slopeOf(const MaskInterpretation& interpretation) {
  // If white is not above black, the ramp gets this width, which is a sharp threshold for an 8-bit
  // mask.
  constexpr double kThresholdWidth = 1.0 / 1024;
  constexpr double kNarrowest = 1e-6;
  const double width = interpretation.white - interpretation.black;
  return (interpretation.invert ? -255 : 255) / (width < kNarrowest ? kThresholdWidth : width);
}

}  // namespace

MaskWeightRows::MaskWeightRows(Arena& arena, const Picture& picture,
                               const MaskInterpretation& interpretation)
    : picture_(picture),
      interpretation_(interpretation),
      width_(picture.area().columns.size()),
      offset_((interpretation.invert ? 255 : 0) - interpretation.black * slopeOf(interpretation)),
      sum_(arena.row<float>(width_)),
      weights_(arena.row<Fixed>(width_ + 1)) {
  for (int i = 0; i < picture.planeCount(); ++i) addPlane(arena, i);
  if (termCount_ == 0)
    throw std::invalid_argument("its format has no alpha, so leave mask-source at auto");
  if (termCount_ == 1 || !picksChannel(interpretation.source)) {
    for (const Term& term : std::span(terms_).first(termCount_))
      addToSum(term.row, term.component, lumaCoefficientOf(term.component),
               picture.black(term.component));
    return;
  }
  extreme_ = arena.row<float>(width_);
  if (has(picture.frame(), Component::Luma)) {
    addToSum(termOf(Component::Luma).row, Component::Luma, 1, picture.black(Component::Luma));
    addToSum(extreme_, Component::Cb, 1, 0);
  } else {
    addToSum(extreme_, Component::Red, 1, picture.black(Component::Red));
  }
}

void MaskWeightRows::addPlane(Arena& arena, int index) {
  const std::span components = picture_.components(index);
  const auto reads = [&](Component component) { return isRead(component, interpretation_.source); };
  if (std::none_of(components.begin(), components.end(), reads)) return;
  const Plane& plane = picture_.plane(index);
  const Range columns = plane.area.columns;
  const auto [across, down] = picture_.factors(index);
  float** channelRows = arena.rows<float>(plane.channels, columns.size());
  inputs_.at(inputCount_++) = {
      &arena.make<Pixels<float>>(arena, arena.make<ImageRows>(plane, BorderedAxis{}, columns),
                                 columns),
      plane.channels, down,
      plane.channels > 1 ? arena.row<float>(plane.samplesIn(columns)) : channelRows[0],
      channelRows};
  for (int c = 0; c < plane.channels; ++c) {
    if (reads(components[c]))
      terms_.at(termCount_++) = {components[c], &plane, c, channelRows[c], across};
  }
}

void MaskWeightRows::addToSum(const float* row, Component component, double coefficient,
                              double black) {
  const double factor = coefficient * slopeOf(interpretation_) / picture_.range(component);
  offset_ -= factor * black;
  summands_.at(summandCount_) = row;
  factors_.at(summandCount_++) = static_cast<float>(factor);
}

const MaskWeightRows::Term& MaskWeightRows::termOf(Component component) const {
  return *std::find_if(terms_.begin(), terms_.end(),
                       [&](const Term& term) { return term.component == component; });
}

Area MaskWeightRows::varying(Arena& arena) const {
  Area bounds;
  for (const Term& term : std::span(terms_).first(termCount_)) {
    const Area own = boundsOfAllButFirst(arena, *term.plane, term.channel);
    const int down = ceilDiv(picture_.area().rows.size(), term.plane->area.rows.size());
    bounds = bounds.joined({{own.columns.begin * term.across, own.columns.end * term.across},
                            {own.rows.begin * down, own.rows.end * down}});
  }
  return bounds.clipped(picture_.area());
}

void MaskWeightRows::pickChannel() {
  const float* a = terms_[0].row;
  const float* b = terms_[1].row;
  const float* c = terms_[2].row;
  if (interpretation_.source == MaskSource::BrightestChannel) {
    for (int x = 0; x < width_; ++x) extreme_[x] = std::max(std::max(a[x], b[x]), c[x]);
  } else {
    for (int x = 0; x < width_; ++x) extreme_[x] = std::min(std::min(a[x], b[x]), c[x]);
  }
}

void MaskWeightRows::pickChannelFromChroma() {
  const Frame& frame = picture_.frame();
  const Term& cb = termOf(Component::Cb);
  const Term& cr = termOf(Component::Cr);
  const double neutral = picture_.black(Component::Cb);
  for (int x = 0; x < width_; ++x) {
    const double red = (2 - 2 * frame.kr) * (cr.row[x / cr.across] - neutral);
    const double blue = (2 - 2 * frame.kb) * (cb.row[x / cb.across] - neutral);
    const double green = -(frame.kr * red + frame.kb * blue) / (1 - frame.kr - frame.kb);
    const auto [darkest, brightest] = std::minmax({red, green, blue});
    extreme_[x] = static_cast<float>(
        interpretation_.source == MaskSource::BrightestChannel ? brightest : darkest);
  }
}

const Fixed* MaskWeightRows::row(int y) {
  const RealKernels<float>& kernels = realKernels<float>();
  for (Input& input : std::span(inputs_).first(inputCount_)) {
    input.pixels->read({y / input.down, y / input.down + 1}, &input.samples);
    if (input.channels == 1) continue;
    kernels.split(input.samples, input.channels, input.channelRows,
                  input.pixels->length() / input.channels);
  }
  if (extreme_ != nullptr) summandCount_ == 1 ? pickChannel() : pickChannelFromChroma();
  kernels.mix(summands_.data(), factors_.data(), summandCount_, static_cast<float>(offset_), sum_,
              width_);
  byteKernels().demote(sum_, kLevel<Fixed>, weights_, width_);
  // Video may be blacker than black, or whiter than white.
  std::transform(weights_, weights_ + width_, weights_,
                 [](Fixed weight) { return std::clamp<Fixed>(weight, 0, kFullWeight<Fixed>); });
  weights_[width_] = weights_[width_ - 1];
  return weights_;
}

}  // namespace xbin::video
