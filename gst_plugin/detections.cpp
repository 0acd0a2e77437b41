#include "detections.hpp"

#include <gst/video/video.h>

#include <algorithm>
#include <tuple>
#include <utility>

namespace xbin::gst {
namespace {

bool isWanted(GstVideoRegionOfInterestMeta* meta, const RoiTypes& types) {
  if (types.includes(g_quark_to_string(meta->roi_type))) return true;
  // The ONNX object detector keeps its label here.
  const GstStructure* extra = gst_video_region_of_interest_meta_get_param(meta, "extra-data");
  return extra != nullptr && types.includes(gst_structure_get_string(extra, "label"));
}

/// The meta's corner is unsigned, so one that is left of or above the frame has wrapped.
video::Box boxOf(const GstVideoRegionOfInterestMeta& meta) {
  return {static_cast<double>(static_cast<gint>(meta.x)),
          static_cast<double>(static_cast<gint>(meta.y)), static_cast<double>(meta.w),
          static_cast<double>(meta.h)};
}

auto keyOf(const video::Box& box) { return std::tuple(box.x, box.y, box.width, box.height); }

}  // namespace

void Detections::update(GstBuffer* buffer, const RoiTypes& types, int hold) {
  if (types.empty()) return clear();
  for (Held& held : held_) ++held.age;
  std::erase_if(held_, [&](const Held& held) { return held.age > hold; });

  gpointer state = nullptr;
  while (GstMeta* meta = gst_buffer_iterate_meta_filtered(
             buffer, &state, GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE)) {
    auto* region = reinterpret_cast<GstVideoRegionOfInterestMeta*>(meta);
    if (isWanted(region, types)) held_.push_back({boxOf(*region), 0});
  }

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
  for (Held& held : held_) {
    const video::Box box = held.box;
    held.box = {box.x * across, box.y * down, box.width * across, box.height * down};
  }
}

void Detections::appendTo(std::vector<video::Box>& boxes) const {
  for (const Held& held : held_) {
    boxes.emplace_back(held.box).origin =
        held.age > 0 ? video::Origin::Held : video::Origin::Detected;
  }
}

}  // namespace xbin::gst
