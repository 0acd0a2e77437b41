// This file builds the profiles with Little CMS, from chromaticities and a parametric tone curve.
#include "colours/profiles.hpp"

#include <lcms2.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>

extern "C" {
#include <libavutil/csp.h>
}

namespace xbin::cli {
namespace {

/// The entries are the parameters g, a, b, c and d of the ICC's tone curve. For a sample x:
///
///   light = (a x + b)^g   if x >= d
///   light = c x           otherwise
using Curve = std::array<double, 5>;
constexpr Curve kSrgbCurve = {2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};

Curve powerCurve(double gamma) { return {gamma, 1, 0, 0, 0}; }

std::optional<Curve> curveOfCodePoint(int transfer) {
  switch (transfer) {
    case AVCOL_TRC_UNSPECIFIED:
    case AVCOL_TRC_IEC61966_2_1:
      return kSrgbCurve;
    case AVCOL_TRC_BT709:
    case AVCOL_TRC_SMPTE170M:
    case AVCOL_TRC_BT2020_10:
    case AVCOL_TRC_BT2020_12:
      return Curve{1 / 0.45, 1 / 1.099, 0.099 / 1.099, 1 / 4.5, 0.081};
    case AVCOL_TRC_GAMMA22:
      return powerCurve(2.2);
    case AVCOL_TRC_GAMMA28:
      return powerCurve(2.8);
    case AVCOL_TRC_LINEAR:
      return powerCurve(1);
    default:
      return std::nullopt;
  }
}

StatedColours coloursOf(const Chromaticities& points, const Curve& curve, bool isGrey) {
  // Programs round the chromaticities in different ways, so sRGB is recognised with a tolerance.
  const auto isNear = [](double a, double b) { return std::abs(a - b) < 0.002; };
  if (curve == kSrgbCurve && (isGrey || std::ranges::equal(points, kSrgbChromaticities, isNear)))
    return {};

  // This is Little CMS's number for the form of Curve.
  constexpr int kCurveType = 4;
  const std::unique_ptr<cmsToneCurve, decltype(&cmsFreeToneCurve)> tone(
      cmsBuildParametricToneCurve(nullptr, kCurveType, curve.data()), cmsFreeToneCurve);
  const std::array tones = {tone.get(), tone.get(), tone.get()};
  const cmsCIExyY white = {points[0], points[1], 1};
  const cmsCIExyYTRIPLE primaries = {
      {points[2], points[3], 1}, {points[4], points[5], 1}, {points[6], points[7], 1}};
  const std::unique_ptr<void, decltype(&cmsCloseProfile)> profile(
      isGrey ? cmsCreateGrayProfile(cmsD50_xyY(), tone.get())
             : cmsCreateRGBProfile(&white, &primaries, tones.data()),
      cmsCloseProfile);
  cmsUInt32Number size = 0;
  if (!profile || !cmsSaveProfileToMem(profile.get(), nullptr, &size)) return {.areLost = true};
  std::vector<std::uint8_t> bytes(size);
  cmsSaveProfileToMem(profile.get(), bytes.data(), &size);
  return {.profile = std::move(bytes)};
}

}  // namespace

StatedColours coloursOfGamma(const Chromaticities& points, double gamma, bool isGrey) {
  return coloursOf(points, std::abs(gamma - 2.2) < 0.03 ? kSrgbCurve : powerCurve(gamma), isGrey);
}

StatedColours coloursOfCodePoints(int primaries, int transfer, bool isGrey) {
  if (primaries == AVCOL_PRI_UNSPECIFIED) primaries = AVCOL_PRI_BT709;
  const AVColorPrimariesDesc* gamut =
      primaries < AVCOL_PRI_NB
          ? av_csp_primaries_desc_from_id(static_cast<AVColorPrimaries>(primaries))
          : nullptr;
  const std::optional curve = curveOfCodePoint(transfer);
  if (gamut == nullptr || !curve) return {.areLost = true};
  const auto& [red, green, blue] = gamut->prim;
  return coloursOf({av_q2d(gamut->wp.x), av_q2d(gamut->wp.y), av_q2d(red.x), av_q2d(red.y),
                    av_q2d(green.x), av_q2d(green.y), av_q2d(blue.x), av_q2d(blue.y)},
                   *curve, isGrey);
}

}  // namespace xbin::cli
