// An image and how to blur it.
#pragma once

#include <xbinomial/params.hpp>

#include "plan/methods.hpp"
#include "plan/shear.hpp"
#include "weighting/weights.hpp"

namespace xbin {

struct Source {
  Plane plane;  ///< Its area begins at 0, 0.
  Params params;
  std::array<int, 2> radii = {AxisSpec::kUncut, AxisSpec::kUncut};
  PerChannel black = {};              ///< What Border::Constant holds.
  int alphaChannel = -1;              ///< The channel that is straight alpha, or -1.
  std::optional<Weights> alpha = {};  ///< Straight alpha that has a plane of its own.
  std::optional<Weights> mask = {};   ///< Picks the pixels that are read and written.
  /// A rounded copy of the mask, which is quicker for Fixed numbers. Thin pixels do not use it.
  std::optional<Weights> maskAsBytes = {};
  /// How far each pixel is written, if the mask is only to pick those that are read. A plane of
  /// bytes that covers the destination.
  std::optional<Weights> tileBlendWeights = {};
  /// Where the blur leaves no alpha, the colour is black. Otherwise it is the source's, so that
  /// sharpening and edges find no difference there.
  bool clearsTransparent = false;

  const std::optional<Weights>& blendWeights() const {
    return tileBlendWeights ? tileBlendWeights : mask;
  }
  bool hasAlpha() const { return alphaChannel >= 0 || alpha; }
  bool hasConstantBorder() const { return params.border == Border::Constant; }
  bool isRotated() const { return isThinAndRotated(params) || shearOf(params).slope != 0; }
  /// Whether the blur is divided by a blur of the weights. That also normalizes the border, and is
  /// the only way to do so for a turned blur, which cannot use a gain for each row and column.
  bool isDivided() const {
    return mask || alpha || (params.border == Border::Normalize && isRotated());
  }
  /// Whether some pixels may count more than others.
  bool isWeighted() const { return isDivided() || hasAlpha(); }
  /// What a blur sees beyond a border that repeats no pixels, after any weighting.
  PerChannel outside() const { return hasConstantBorder() && !hasAlpha() ? black : PerChannel{}; }
};

}  // namespace xbin
