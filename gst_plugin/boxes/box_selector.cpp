#include "boxes/box_selector.hpp"

namespace xbin::gst {

void BoxSelector::setFormat(const GstVideoInfo& info) {
  info_ = info;
  detections_.resize(info.width, info.height);
}

void BoxSelector::forgetBoxes() {
  detections_.clear();
  clock_.reset();
}

std::vector<video::Box> BoxSelector::select(const Options& options, GstBuffer* buffer,
                                            const GstSegment& segment) {
  // In passthrough, buffers may come without caps.
  if (info_.finfo == nullptr) return {};
  placeZones(options.regions);
  detect(options, buffer, clock_.stepTo(buffer, segment, info_));
  lacksDetection_ = !options.roiTypes->empty() && !detections_.touchTheFrame();
  if (lacksDetection_ && options.filtersWithoutDetection && !options.settings.selection.invert) {
    return {{.width = 1.0 * info_.width, .height = 1.0 * info_.height, .keepsCorners = true}};
  }
  std::vector<video::Box> boxes = placed_;
  detections_.appendTo(boxes);
  return boxes;
}

void BoxSelector::placeZones(const std::shared_ptr<const Zones>& zones) {
  const std::array size = {info_.width, info_.height};
  const bool same = zones == zones_;
  if (same && size == placedIn_) return;
  placed_.clear();
  for (const Zone& zone : zones->list) {
    const video::Box& box = placed_.emplace_back(zone.in(size[0], size[1]));
    if (same && !zone.followsTheFrame()) warnings_.sizeChangedUnderPixels(size[0], size[1]);
    if (box.liesOutside(size[0], size[1]))
      warnings_.zoneIsOutside(placed_.size() - 1, size[0], size[1]);
  }
  zones_ = zones;
  placedIn_ = size;
}

void BoxSelector::detect(const Options& options, GstBuffer* buffer, GstClockTime step) {
  const RoiTypes& types = *options.roiTypes;
  if (!types_ || types != *types_) warnings_.restartWaiting();
  types_ = options.roiTypes;
  if (types.empty()) return detections_.clear();

  std::vector<video::Box> wanted;
  std::vector<NamedBox> others;
  for (NamedBox& named : boxesOn(buffer)) {
    if (!types.includes(named.type) && !types.includes(named.label)) {
      others.push_back(std::move(named));
      continue;
    }
    if (named.box.liesOutside(info_.width, info_.height))
      warnings_.boxIsOutside(named.box, info_.width, info_.height);
    wanted.push_back(std::move(named.box));
  }
  if (hasUnreadableBoxes(buffer)) warnings_.boxesAreUnreadable();
  warnings_.seeDetections(wanted, others, types, step);
  detections_.update(wanted, step, options.hold);
}

}  // namespace xbin::gst
