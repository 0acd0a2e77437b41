#include "boxes/box_selector.hpp"

#include "boxes/cut_meta.hpp"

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
                                            const GstSegment& segment,
                                            const Companions* companions) {
  // In passthrough, buffers may come without caps.
  if (info_.finfo == nullptr) return {};
  warnings_.setFallback(options.filtersWithoutDetection);
  placeZones(options.regions);
  const GstClockTime step = clock_.stepTo(buffer, segment, info_);
  static const Companions kNone;
  detect(options, buffer, companions != nullptr ? *companions : kNone, step);
  lacksDetection_ = !options.roiTypes->empty() && !detections_.touchTheFrame();
  const bool lacksMask = companions != nullptr && !companions->mask;
  if (lacksMask ||
      (lacksDetection_ && options.filtersWithoutDetection && !options.settings.selection.invert)) {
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
    if (box.empty()) warnings_.zoneIsEmpty(placed_.size() - 1);
    if (box.liesOutside(size[0], size[1]))
      warnings_.zoneIsOutside(placed_.size() - 1, size[0], size[1]);
  }
  zones_ = zones;
  placedIn_ = size;
}

void BoxSelector::detect(const Options& options, GstBuffer* buffer, const Companions& companions,
                         GstClockTime step) {
  const RoiTypes& types = *options.roiTypes;
  if (!types_ || types != *types_) warnings_.restartWaiting();
  types_ = options.roiTypes;
  if (types.empty()) return detections_.clear();

  std::vector<NamedBox> seen = boxesOn(buffer);
  if (companions.mask) addBoxes(*companions.mask, options.maskFit, seen);
  if (options.hold.frames > 0 || options.hold.seconds > 0) {
    for (std::size_t skipped = 0; skipped + 1 < companions.reached.size(); ++skipped)
      addBoxes(*companions.reached[skipped], options.maskFit, seen);
  }
  const auto isWanted = [&](const NamedBox& named) {
    return types.includes(named.type) || types.includes(named.label);
  };
  std::vector<video::Box> wanted;
  std::vector<NamedBox> others;
  for (NamedBox& named : seen) {
    if (!isWanted(named)) {
      others.push_back(std::move(named));
      continue;
    }
    if (named.box.liesOutside(info_.width, info_.height))
      warnings_.boxIsOutside(named.box, info_.width, info_.height);
    wanted.push_back(std::move(named.box));
  }
  if (hasUnreadableBoxes(buffer) ||
      (companions.mask && hasUnreadableBoxes(companions.mask->buffer.get())))
    warnings_.boxesAreUnreadable();
  warnings_.seeDetections(wanted, others, types, step);

  seen.clear();
  for (const SharedBuffer& later : companions.framesAhead) addBoxes(*later, MaskFit::Stretch, seen);
  for (const SharedBuffer& later : companions.masksAhead) {
    if (isFirstAfterCut(later->buffer.get())) break;
    addBoxes(*later, options.maskFit, seen);
  }
  std::vector<video::Box> coming;
  for (NamedBox& named : seen) {
    if (isWanted(named)) coming.push_back(std::move(named.box));
  }
  if (!companions.reached.empty() && isFirstAfterCut(companions.reached.back()->buffer.get()))
    detections_.clear();
  detections_.update(wanted, coming, step, options.hold);
}

void BoxSelector::addBoxes(const TimedBuffer& other, MaskFit fit,
                           std::vector<NamedBox>& boxes) const {
  const GstVideoRectangle shown =
      frameIn({0, 0, other.info.width, other.info.height}, other.info, info_, fit);
  for (NamedBox& named : boxesOn(other.buffer.get())) {
    named.box.x -= shown.x;
    named.box.y -= shown.y;
    named.box.scale(1.0 * info_.width / shown.w, 1.0 * info_.height / shown.h);
    boxes.push_back(std::move(named));
  }
}

}  // namespace xbin::gst
