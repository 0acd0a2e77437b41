// Builds the chains that blur with a mask or alpha. They have the same form in every precision:
//
//     pixels  -> times weights -> blur -+
//                                       +-> quotient
//     weights ------------------> blur -+
//
// Here weights = mask * plane of alpha. If alpha is one of the pixels' own channels, it multiplies
// the others before that, is blurred with them, and divides them afterwards.
#pragma once

#include "chains/blur.hpp"

namespace xbin {

template <class T>
Stream<T>& weightedBlur(const ChainStart& start);

/// Returns the writer for OutputMode::MaskedImage, which blends the weighted blur over `base` by
/// the mask and stores the result.
Writer& maskedWriter(const ChainStart& start, Stream<Fixed>& base, const Plane& destination);

}  // namespace xbin
