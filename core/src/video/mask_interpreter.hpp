// Works out how a mask is meant: which channel holds its shape, and which levels are its black and
// white.
//
// If two interpretations are possible, it returns the one that hides more, or both.
#pragma once

#include <optional>
#include <vector>

#include "video/mask_weight_rows.hpp"
#include "video/settings.hpp"

namespace xbin::video {

/// What the user has specified about the masks.
struct MaskHints {
  std::optional<MaskSource> source = {};
  double black = 0;  ///< If black is left at 0 or white at 1, that level is found from each mask.
  double white = 1;
  bool invert = false;
  MaskEffect effect = MaskEffect::Blend;
  bool hides = true;  ///< The filter's mode is one that hides; see video::hides().

  bool operator==(const MaskHints&) const = default;
};

/// An interpreter serves one stream of masks, since it remembers the earlier ones.
class MaskInterpreter {
 public:
  /// Returns one or two interpretations. The caller gives each pixel the largest weight that any of
  /// them yields.
  std::vector<MaskInterpretation> interpretationsOf(const Frame& mask, const MaskHints& hints);

 private:
  std::vector<MaskSource> sourcesOf(const Frame& mask, bool invert);
  MaskSource colorSourceOf(const Frame& mask, bool invert);
  MaskInterpretation withLevels(const Frame& mask, MaskSource source, const MaskHints& hints);

  Arena arena_;
  /// An earlier mask had a shape in its alpha. A later mask that is opaque or transparent all over
  /// must then be read from its alpha too.
  bool hadShapeInAlpha_ = false;
};

}  // namespace xbin::video
