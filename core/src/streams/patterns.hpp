// Makes scratch rows that repeat a value for each channel.
#pragma once

#include <algorithm>
#include <cstring>

#include "common/arena.hpp"

namespace xbin {

/// Returns a scratch row of `length` samples, with row[i] = valueOf(i % channels) * kLevel<T>.
template <class T, class ValueOf>
T* patternRow(Arena& arena, std::size_t length, int channels, const ValueOf& valueOf) {
  T* row = arena.row<T>(length);
  for (int c = 0; c < channels; ++c) row[c] = static_cast<T>(valueOf(c) * kLevel<T>);
  for (std::size_t done = channels; done < length; done *= 2) {
    std::memcpy(row + done, row, std::min(done, length - done) * sizeof(T));
  }
  return row;
}

/// Returns a value for each channel in the form that pixel kernels take: a pattern of `channels`
/// whole vectors, after which lanes and channels line up again.
template <class Real, class ValueOf>
const Real* channelPattern(Arena& arena, int channels, const ValueOf& valueOf) {
  return patternRow<Real>(arena, static_cast<std::size_t>(channels) * kVectorLanes<Real>, channels,
                          valueOf);
}

}  // namespace xbin
