// The rules that choose a mask's channel and levels from its histograms. docs/masks.md lists them.
#include "video/mask_interpreter.hpp"

#include "video/mask_statistics.hpp"

namespace xbin::video {
namespace {

/// Limited-range video has its white at 235 and its black at 16, even if the caps do not say so.
constexpr Range kNearWhite = {224, 256};
constexpr Range kNearBlack = {0, 32};

/// Returns the few adjacent levels that hold more than half of the pixels within `levels`. A ramp
/// has no such plateau.
std::optional<Range> plateauIn(Range levels, const Histogram& histogram) {
  constexpr int kWidth = 5;
  const Range plateau = histogram.fullest(levels, kWidth);
  const bool isMost = 2 * histogram.count(plateau.clipped(levels)) > histogram.count(levels);
  return isMost ? std::optional(plateau) : std::nullopt;
}

int middleOf(Range levels) { return (levels.begin + levels.end) / 2; }

/// Returns whether the mask has both black and white, and little else. That is true of a drawing,
/// but not of a cut-out of a photograph.
bool isBlackAndWhite(const Histogram& histogram) {
  const double black = histogram.count(kNearBlack);
  const double white = histogram.count(kNearWhite);
  return black > 0 && white > 0 && black + white > 0.9 * histogram.count();
}

}  // namespace

std::vector<MaskInterpretation> MaskInterpreter::interpretationsOf(const Frame& mask,
                                                                   const MaskHints& hints) {
  arena_.reset();
  std::vector<MaskInterpretation> interpretations;
  for (const MaskSource source :
       hints.source ? std::vector{*hints.source} : sourcesOf(mask, hints.invert))
    interpretations.push_back(withLevels(mask, source, hints));
  return interpretations;
}

std::vector<MaskSource> MaskInterpreter::sourcesOf(const Frame& mask, bool invert) {
  if (!hasAlpha(mask)) return {colorSourceOf(mask, invert)};
  const Histogram alpha(arena_, mask, MaskSource::Alpha);
  hadShapeInAlpha_ |= 2 * alpha.darkest() < alpha.brightest();
  // A cut-out with nobody in it still has its colours, which must not be taken for the shape to
  // keep.
  const bool keepsNothing = invert && alpha.brightest() == 0;
  if (!hadShapeInAlpha_ && !keepsNothing) return {colorSourceOf(mask, invert)};
  // White on black with a transparent corner has two shapes, one in alpha and one in luma.
  if (invert && isBlackAndWhite({arena_, mask, MaskSource::Luma, Histogram::Pixels::Opaque}))
    return {MaskSource::Alpha, MaskSource::Luma};
  return {MaskSource::Alpha};
}

MaskSource MaskInterpreter::colorSourceOf(const Frame& mask, bool invert) {
  if (!mayBeColored(arena_, mask)) return MaskSource::Luma;
  if (!invert) return MaskSource::BrightestChannel;
  // A colour may also be the background of a white shape, and then it must not be kept sharp.
  const bool hasBlack = Histogram(arena_, mask, MaskSource::BrightestChannel).count(kNearBlack) > 0;
  const bool hasWhite = Histogram(arena_, mask, MaskSource::DarkestChannel).count(kNearWhite) > 0;
  return hasBlack && !hasWhite ? MaskSource::BrightestChannel : MaskSource::DarkestChannel;
}

MaskInterpretation MaskInterpreter::withLevels(const Frame& mask, MaskSource source,
                                               const MaskHints& hints) {
  MaskInterpretation interpretation = {source, hints.black, hints.white, hints.invert};
  // Only one end of the range can leave anything showing: a white that is too dark, or in an
  // inverted mask a black that is too bright.
  const bool isSet = hints.invert ? hints.black != 0 : hints.white != 1;
  if (isSet || hints.effect == MaskEffect::Sigma) return interpretation;
  const Histogram histogram(arena_, mask, source);
  // In a mode that does not hide, a uniform grey is meant as a strength, such as how much to
  // sharpen.
  if (!hints.hides && histogram.darkest() == histogram.brightest()) return interpretation;

  if (hints.invert) {
    const std::optional black = plateauIn(kNearBlack, histogram);
    if (black && middleOf(*black) > 0 && black->end < 255 * interpretation.white)
      interpretation.black = (black->end - 1) / 255.0;
  } else if (const std::optional white = plateauIn(kNearWhite, histogram)) {
    // A full colour comes back from YUV a level or two short, even beside true white.
    const bool isRounded = source == MaskSource::BrightestChannel && has(mask, Component::Cb);
    if ((middleOf(*white) < 255 || isRounded) && white->begin > 255 * interpretation.black)
      interpretation.white = white->begin / 255.0;
  } else if (histogram.brightest() <= 1 && interpretation.black == 0) {
    // The mask may be made of 0 and 1, or in 16 bits of 0 and 255. In limited range, a 1 is worth
    // 255 / 219 levels, which kLargestOne allows for.
    constexpr double kLargestOne = 1.25 / 255;
    const double one = kLargestOne * extremesOf(arena_, mask, {source, 0, kLargestOne})[1];
    if (one > 0 && one < kLargestOne) interpretation.white = 0.9 * one;
  }
  return interpretation;
}

}  // namespace xbin::video
