// The chains that blur with a mask or alpha. Both number types take the same steps:
//
//     pixels  -> times weights -> blur -+
//                                       +-> quotient
//     weights ------------------> blur -+
//
// The weights are the mask times a plane of alpha. Alpha among the pixels' own channels weights the
// others before that, is blurred with them, and divides them afterwards.
#pragma once

#include <span>

#include "jobs/job.hpp"
#include "passes/blur.hpp"

namespace xbin {

/// What one band's chain is built from.
struct ChainStart {
  Arena& arena;
  const Source& source;
  const ImageRows& image;
  Range rows;  ///< Of the blur.
};

/// For bytes without alpha. `precise` is the same blur in columns, for the pixels that need floats.
Stream<Fixed>& fixedWeightedBlur(const ChainStart& start, const Blur& blur,
                                 std::span<const Blur> precise);

/// The same, laid over `base` by the mask and written, in fewer steps. Null if those do not suit.
Writer* maskedWriter(const ChainStart& start, const Blur& blur, std::span<const Blur> precise,
                     Stream<Fixed>& base, const Plane& destination);

/// `divides` is BlurSpec::weighted.
template <class Real>
Stream<Real>& realWeightedBlur(const ChainStart& start, const Blur& blur, bool divides);

}  // namespace xbin
