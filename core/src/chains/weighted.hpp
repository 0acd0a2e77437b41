// The chains that blur with a mask or alpha. All numbers take the same steps:
//
//     pixels  -> times weights -> blur -+
//                                       +-> quotient
//     weights ------------------> blur -+
//
// The weights are the mask times a plane of alpha. Alpha among the pixels' own channels weights the
// others before that, is blurred with them, and divides them afterwards.
#pragma once

#include "chains/blur.hpp"

namespace xbin {

template <class T>
Stream<T>& weightedBlur(const ChainStart& start);

/// For OutputMode::MaskedImage: blends the weighted blur over `base` by the mask, and writes it.
Writer& maskedWriter(const ChainStart& start, Stream<Fixed>& base, const Plane& destination);

}  // namespace xbin
