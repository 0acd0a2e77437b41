// Matches boxes to tracks greedily, in the order of their intersection over union.
#include "boxes/tracker.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <tuple>

namespace xbin::gst {
namespace {

/// Returns the intersection over union of two boxes.
double overlapOf(const video::Box& a, const video::Box& b) {
  const double across = std::min(a.x + a.width, b.x + b.width) - std::max(a.x, b.x);
  const double down = std::min(a.y + a.height, b.y + b.height) - std::max(a.y, b.y);
  if (across <= 0 || down <= 0) return 0;
  return across * down / (a.width * a.height + b.width * b.height - across * down);
}

}  // namespace

void Tracker::follow(Boxes& heads, Boxes& boxes) {
  // With the heads sorted by x, a box need only be compared with those that begin near it.
  std::sort(heads.begin(), heads.end(), [](const auto& a, const auto& b) { return a.x < b.x; });
  double widest = 0;
  for (const video::Box& head : heads) widest = std::max(widest, head.width);
  // Each holds an overlap, and the indices of a head and a box.
  std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    const video::Box& box = boxes[i];
    auto head = std::partition_point(
        heads.begin(), heads.end(), [&](const video::Box& one) { return one.x + widest <= box.x; });
    for (; head != heads.end() && head->x < box.x + box.width; ++head) {
      if (const double overlap = overlapOf(*head, box); overlap > 0)
        pairs.emplace_back(overlap, head - heads.begin(), i);
    }
  }

  std::sort(pairs.begin(), pairs.end(), std::greater());
  std::vector<bool> taken(heads.size());
  for (const auto& [overlap, head, box] : pairs) {
    if (taken[head] || boxes[box].track != video::Box::kNoTrack) continue;
    taken[head] = true;
    boxes[box].track = heads[head].track;
    heads[head] = boxes[box];
  }
  for (video::Box& box : boxes) {
    if (box.track != video::Box::kNoTrack) continue;
    box.track = lastTrack_ = lastTrack_ % std::numeric_limits<int>::max() + 1;
    heads.push_back(box);
  }
}

}  // namespace xbin::gst
