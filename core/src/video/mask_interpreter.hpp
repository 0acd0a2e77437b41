// Works out how a mask is meant: what holds its shape, and which levels are its black and white.
//
// Where there are two answers, it gives the one that hides more, or both.
#pragma once

#include <optional>
#include <vector>

#include "video/mask_levels.hpp"
#include "video/settings.hpp"

namespace xbin::video {

/// What the user has said of the masks.
struct MaskHints {
  std::optional<MaskSource> source = {};
  double black = 0;  ///< Levels that are left at 0 and 1 are found from each mask.
  double white = 1;
  bool invert = false;
  MaskEffect effect = MaskEffect::Blend;
  bool hides = true;  ///< The mode is one that hides.

  bool operator==(const MaskHints&) const = default;
};

/// Serves one stream of masks.
class MaskInterpreter {
 public:
  /// One reading or two. Each pixel is to get the largest weight that any of them gives it.
  std::vector<MaskInterpretation> interpretationsOf(const Frame& mask, const MaskHints& hints);

 private:
  std::vector<MaskSource> sourcesOf(const Frame& mask, bool invert);
  MaskSource colorSourceOf(const Frame& mask, bool invert);
  MaskInterpretation withLevels(const Frame& mask, MaskSource source, const MaskHints& hints);

  Arena arena_;
  /// A later mask that is opaque or transparent all over must be read as those before it were.
  bool hadShapeInAlpha_ = false;
};

}  // namespace xbin::video
