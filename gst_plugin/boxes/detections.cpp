// Ages the held boxes from frame to frame, and drops those whose hold has ended.
#include "boxes/detections.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "common/running_time.hpp"

namespace xbin::gst {
namespace {

/// This age marks a box from a later frame. Such boxes are replaced on each update.
constexpr int kComing = G_MAXINT;

auto keyOf(const video::Box& box) {
  return std::tuple(box.x, box.y, box.width, box.height, box.keepsCorners, box.interpretation);
}

}  // namespace

void Detections::update(Boxes found, std::span<const Boxes> coming, GstClockTime interval,
                        const Hold& hold) {
  std::erase_if(held_, [](const Held& held) { return held.age == kComing; });
  for (Held& held : held_) {
    ++held.age;
    held.elapsed += interval;
  }
  const GstClockTime longest = hold.seconds > 0 ? timeOf(hold.seconds) + kJitter : 0;
  std::erase_if(
      held_, [&](const Held& held) { return held.age > hold.frames && held.elapsed >= longest; });
  Boxes newest = heads();
  tracker_.follow(newest, found);
  for (const video::Box& box : found) held_.push_back({box, 0, 0});
  for (Boxes later : coming) {
    tracker_.follow(newest, later);
    for (const video::Box& box : later) held_.push_back({box, kComing, 0});
  }

  // A box that stands still is kept only once, with the age of its latest detection.
  std::sort(held_.begin(), held_.end(), [](const Held& a, const Held& b) {
    return std::pair(keyOf(a.box), a.age) < std::pair(keyOf(b.box), b.age);
  });
  held_.erase(
      std::unique(held_.begin(), held_.end(),
                  [](const Held& a, const Held& b) { return keyOf(a.box) == keyOf(b.box); }),
      held_.end());
  std::stable_sort(held_.begin(), held_.end(),
                   [](const Held& a, const Held& b) { return a.age > b.age; });
}

Boxes Detections::heads() const {
  Boxes heads;
  std::set<int> tracks;
  for (auto held = held_.rbegin(); held != held_.rend(); ++held) {
    if (tracks.insert(held->box.track).second) heads.push_back(held->box);
  }
  return heads;
}

void Detections::resize(int width, int height) {
  const double across = static_cast<double>(width) / std::exchange(width_, width);
  const double down = static_cast<double>(height) / std::exchange(height_, height);
  for (Held& held : held_) held.box.scale(across, down);
}

bool Detections::touchTheFrame() const {
  return std::any_of(held_.begin(), held_.end(),
                     [&](const Held& held) { return held.box.touches(width_, height_); });
}

bool Detections::missTheFrame() const {
  return std::any_of(held_.begin(), held_.end(),
                     [&](const Held& held) { return held.box.liesOutside(width_, height_); });
}

void Detections::appendTo(std::vector<video::Box>& boxes) const {
  for (const Held& held : held_) boxes.push_back(held.box);
}

}  // namespace xbin::gst
