#include "boxes/detections.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "buffers/running_time.hpp"

namespace xbin::gst {
namespace {

/// The age of a box that is yet to be seen. It is given anew on each frame.
constexpr int kComing = G_MAXINT;

auto keyOf(const video::Box& box) {
  return std::tuple(box.x, box.y, box.width, box.height, box.keepsCorners);
}

}  // namespace

void Detections::update(std::span<const video::Box> found, std::span<const video::Box> coming,
                        GstClockTime step, const Hold& hold) {
  std::erase_if(held_, [](const Held& held) { return held.age == kComing; });
  for (Held& held : held_) {
    ++held.age;
    held.elapsed += step;
  }
  const GstClockTime longest = hold.seconds > 0 ? timeOf(hold.seconds) + kJitter : 0;
  std::erase_if(
      held_, [&](const Held& held) { return held.age > hold.frames && held.elapsed >= longest; });
  for (const video::Box& box : found) held_.push_back({box, 0, 0});
  for (const video::Box& box : coming) held_.push_back({box, kComing, 0});

  // A box that stands still is held once, from when it was last seen.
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

void Detections::resize(int width, int height) {
  const double across = static_cast<double>(width) / std::exchange(width_, width);
  const double down = static_cast<double>(height) / std::exchange(height_, height);
  for (Held& held : held_) held.box.scale(across, down);
}

bool Detections::touchTheFrame() const {
  return std::any_of(held_.begin(), held_.end(),
                     [&](const Held& held) { return held.box.touches(width_, height_); });
}

void Detections::appendTo(std::vector<video::Box>& boxes) const {
  for (const Held& held : held_) {
    boxes.emplace_back(held.box).origin =
        held.age > 0 ? video::Origin::Held : video::Origin::Detected;
  }
}

}  // namespace xbin::gst
