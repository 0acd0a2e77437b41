// A source is an image together with everything that says how to blur it.
#pragma once

#include <xbinomial/params.hpp>

#include "plan/methods.hpp"
#include "plan/shear.hpp"
#include "weighting/weights.hpp"

namespace xbin {

struct Source {
  Plane plane;  ///< Its area begins at 0, 0.
  Params params;
  /// The filter kernel is cut at these radii in x and y.
  std::array<int, 2> radii = {AxisSpec::kUncut, AxisSpec::kUncut};
  PerChannel black = {};              ///< Border::Constant holds this colour.
  int alphaChannel = -1;              ///< This channel is straight alpha. It is -1 if none is.
  std::optional<Weights> alpha = {};  ///< This is straight alpha that has a plane of its own.
  std::optional<Weights> mask = {};   ///< The mask selects the pixels that are read and written.
  /// This copy of the mask is rounded to bytes, which is quicker in Fixed. The routes for
  /// low-weight pixels use the original.
  std::optional<Weights> maskAsBytes = {};
  /// If these are given, they blend the result into the destination, and the mask only selects the
  /// pixels that are read. They are a plane of bytes that covers the destination.
  std::optional<Weights> tileBlendWeights = {};
  /// If this is set, the colour is black wherever the blur leaves no alpha. Otherwise it is the
  /// source's, so that sharpening and edges find no difference there.
  bool clearsTransparent = false;

  const std::optional<Weights>& blendWeights() const {
    return tileBlendWeights ? tileBlendWeights : mask;
  }
  bool hasAlpha() const { return alphaChannel >= 0 || alpha; }
  bool hasConstantBorder() const { return params.border == Border::Constant; }
  bool isRotated() const { return isThinAndRotated(params) || shearOf(params).slope != 0; }
  /// Returns whether the blur is divided by a blur of the weights. That also normalizes the border.
  /// It is the only way to do so for a rotated blur, which cannot use a gain for each row and
  /// column.
  bool isDivided() const {
    return mask || alpha || (params.border == Border::Normalize && isRotated());
  }
  /// Returns whether some pixels may count more than others.
  bool isWeighted() const { return isDivided() || hasAlpha(); }
  /// Returns the value, after any weighting, that a blur reads beyond a border that repeats no
  /// pixels.
  PerChannel outside() const { return hasConstantBorder() && !hasAlpha() ? black : PerChannel{}; }
};

}  // namespace xbin
