// This file interpolates tracks linearly between their boxes.
#include "tracks/tracks.hpp"

#include <algorithm>
#include <cmath>

namespace xbin::cli {
namespace {

vision::Rect boxBetween(const TimedBox& from, const TimedBox& to, double time) {
  const double fraction = (time - from.time) / (to.time - from.time);
  return {std::lerp(from.box.x, to.box.x, fraction), std::lerp(from.box.y, to.box.y, fraction),
          std::lerp(from.box.width, to.box.width, fraction),
          std::lerp(from.box.height, to.box.height, fraction)};
}

vision::Rect boxAt(const std::vector<TimedBox>& boxes, double time) {
  const auto after = std::ranges::upper_bound(boxes, time, {}, &TimedBox::time);
  if (after == boxes.begin()) return boxes.front().box;
  return after == boxes.end() ? boxes.back().box : boxBetween(after[-1], *after, time);
}

}  // namespace

std::vector<TimedBox> simplified(const std::vector<TimedBox>& boxes) {
  // The tolerance covers only the rounding of doubles, so that no error can pile up.
  constexpr double kSamePlace = 1e-9;
  const auto liesBetween = [](const TimedBox& from, const TimedBox& middle, const TimedBox& to) {
    const vision::Rect even = boxBetween(from, to, middle.time);
    const vision::Rect& box = middle.box;
    return std::max({std::abs(even.x - box.x), std::abs(even.y - box.y),
                     std::abs(even.width - box.width), std::abs(even.height - box.height)}) <
           kSamePlace;
  };
  std::vector<TimedBox> kept;
  for (const TimedBox& next : boxes) {
    if (kept.size() >= 2 && liesBetween(kept.end()[-2], kept.back(), next)) kept.pop_back();
    kept.push_back(next);
  }
  return kept;
}

vision::Faces facesDuring(const Tracks& tracks, double begin, double end) {
  vision::Faces faces;
  for (const auto& [id, track] : tracks) {
    // A track that begins at any moment while the picture is shown covers that picture, since a
    // time that was read off a player can lie anywhere within its frame.
    const bool hasBegun = track.boxes.front().time < std::max(end - kSameTime, begin + kSameTime);
    if (hasBegun && begin <= track.boxes.back().time + kSameTime)
      faces.push_back({boxAt(track.boxes, begin), id});
  }
  return faces;
}

}  // namespace xbin::cli
