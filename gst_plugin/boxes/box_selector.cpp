#include "boxes/box_selector.hpp"

#include "boxes/cut_meta.hpp"
#include "boxes/scaler_borders.hpp"
#include "buffers/formats.hpp"
#include "video/mask_survey.hpp"

namespace xbin::gst {
namespace {

GstVideoRectangle wholeOf(const GstVideoInfo& info) { return {0, 0, info.width, info.height}; }

/// The box that lies in one rectangle as the given one does in another.
NamedBox mapped(NamedBox named, GstVideoRectangle from, GstVideoRectangle to,
                video::BoxReading reading = video::BoxReading::Only) {
  video::Box& box = named.box;
  box.x -= from.x;
  box.y -= from.y;
  box.scale(1.0 * to.w / from.w, 1.0 * to.h / from.h);
  box.x += to.x;
  box.y += to.y;
  box.reading = reading;
  return named;
}

bool coversWhenUnsure(const Options& options) {
  return options.onNoDetection == NoDetection::Filter ||
         (options.onNoDetection == NoDetection::Auto && video::hides(options.settings.mode));
}

/// For a small copy of the picture, around which scalers put black or grey.
bool mayHaveBorders(const TimedBuffer& copy, GstVideoRectangle picture) {
  const std::vector borders = bordersOf(wholeOf(copy.info), picture);
  if (borders.empty()) return false;
  const MappedFrame pixels(copy.info, copy.buffer.get(), GST_MAP_READ);
  Arena arena;
  return std::any_of(borders.begin(), borders.end(), [&](GstVideoRectangle border) {
    constexpr double kPalest = 0.75;
    return video::flatLevelOf(arena, pixels.window(border), video::MaskSource::Luma).value_or(1) <
           kPalest;
  });
}

}  // namespace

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
  warnings_.setFallback(coversWhenUnsure(options));
  placeZones(options.regions);
  const GstClockTime step = clock_.stepTo(buffer, segment, info_);
  static const Companions kNone;
  detect(options, buffer, companions != nullptr ? *companions : kNone, step);
  lacksDetection_ = !options.roiTypes->empty() && !detections_.touchTheFrame();
  hadDetection_ |= detections_.touchTheFrame();
  const bool lacksMask = companions != nullptr && !companions->mask;
  if (lacksMask || distrustsBoxes(options)) {
    return {{.width = 1.0 * info_.width, .height = 1.0 * info_.height, .keepsCorners = true}};
  }
  std::vector<video::Box> boxes = placed_;
  detections_.appendTo(boxes);
  return boxes;
}

bool BoxSelector::distrustsBoxes(const Options& options) const {
  // Where the boxes are kept, one that is missing uncovers nothing.
  if (options.roiTypes->empty() || options.settings.selection.invert || !coversWhenUnsure(options))
    return false;
  const bool needsDetection = options.onNoDetection == NoDetection::Filter || !hadDetection_;
  return (lacksDetection_ && needsDetection) || hasUnreadableBoxes_ || detections_.missTheFrame();
}

void BoxSelector::placeZones(const std::shared_ptr<const Zones>& zones) {
  const std::array size = {info_.width, info_.height};
  const bool same = zones == zones_;
  if (same && size == placedIn_) return;
  if (!same) setIn_ = size;
  const auto [width, height] = size;
  placed_.clear();
  for (std::size_t i = 0; i < zones->list.size(); ++i) {
    const Zone& zone = zones->list[i];
    video::Box& box = placed_.emplace_back(zone.in(width, height));
    if (box.empty()) warnings_.zoneIsEmpty(i);
    if (size == setIn_ || zone.followsTheFrame()) {
      if (box.liesOutside(width, height)) warnings_.zoneIsOutside(i, width, height);
      continue;
    }
    // It may stand for the same pixels as before, or for the same part of the picture.
    box.reading = video::BoxReading::First;
    placed_.push_back(zone.in(width, height, {1.0 * width / setIn_[0], 1.0 * height / setIn_[1]}));
    placed_.back().reading = video::BoxReading::Second;
  }
  zones_ = zones;
  placedIn_ = size;
}

void BoxSelector::detect(const Options& options, GstBuffer* buffer, const Companions& companions,
                         GstClockTime step) {
  const RoiTypes& types = *options.roiTypes;
  if (!types_ || types != *types_) {
    warnings_.restartWaiting();
    hadDetection_ = false;
  }
  types_ = options.roiTypes;
  if (types.empty()) return detections_.clear();

  std::vector<NamedBox> seen;
  addFrameBoxes(buffer, info_, seen);
  if (companions.mask) addMaskBoxes(*companions.mask, options.maskFit, seen);
  if (options.hold.frames > 0 || options.hold.seconds > 0) {
    for (std::size_t skipped = 0; skipped + 1 < companions.reached.size(); ++skipped)
      addMaskBoxes(*companions.reached[skipped], options.maskFit, seen);
  }
  // It leaves the others in the list.
  const auto takeWanted = [&](std::vector<NamedBox>& boxes) {
    Boxes wanted;
    std::erase_if(boxes, [&](const NamedBox& named) {
      const bool isWanted = types.includes(named.type) || types.includes(named.label);
      if (isWanted) wanted.push_back(named.box);
      return isWanted;
    });
    return wanted;
  };
  Boxes wanted = takeWanted(seen);
  for (const video::Box& box : wanted) {
    if (box.liesOutside(info_.width, info_.height))
      warnings_.boxIsOutside(box, info_.width, info_.height);
  }
  hasUnreadableBoxes_ = hasUnreadableBoxes(buffer) ||
                        (companions.mask && hasUnreadableBoxes(companions.mask->buffer.get()));
  if (hasUnreadableBoxes_) warnings_.boxesAreUnreadable();
  warnings_.seeDetections(wanted, seen, types, step);

  std::vector<Boxes> coming;
  for (const SharedBuffer& later : companions.framesAhead) {
    seen.clear();
    addFrameBoxes(later->buffer.get(), later->info, seen);
    coming.push_back(takeWanted(seen));
  }
  for (const SharedBuffer& later : companions.masksAhead) {
    if (isFirstAfterCut(later->buffer.get())) break;
    seen.clear();
    addMaskBoxes(*later, options.maskFit, seen);
    coming.push_back(takeWanted(seen));
  }
  if (!companions.reached.empty() && isFirstAfterCut(companions.reached.back()->buffer.get()))
    detections_.clear();
  detections_.update(std::move(wanted), coming, step, options.hold);
}

void BoxSelector::addFrameBoxes(GstBuffer* frame, const GstVideoInfo& info,
                                std::vector<NamedBox>& boxes) const {
  const GstVideoRectangle whole = wholeOf(info_);
  const std::vector found = boxesOn(frame);
  if (found.empty()) return;
  const std::optional shape =
      shapeBetweenBorders(Owned<GstPad>(gst_element_get_static_pad(element_, "sink")).get());
  for (const NamedBox& named : found) {
    if (!shape) {
      boxes.push_back(mapped(named, wholeOf(info), whole));
      continue;
    }
    // A probe may have added it behind the scaler, and newer scalers put it right themselves.
    const GstVideoRectangle picture = letterboxIn(whole, *shape / shapeOf(info_));
    boxes.push_back(mapped(named, wholeOf(info), whole, video::BoxReading::First));
    boxes.push_back(mapped(named, wholeOf(info), picture, video::BoxReading::Second));
  }
}

void BoxSelector::addMaskBoxes(const TimedBuffer& mask, MaskFit fit,
                               std::vector<NamedBox>& boxes) const {
  const std::vector found = boxesOn(mask.buffer.get());
  const GstVideoRectangle whole = wholeOf(mask.info);
  const GstVideoRectangle picture = letterboxIn(whole, shapeOf(info_) / shapeOf(mask.info));
  const bool isUnsure = fit == MaskFit::Auto && !found.empty() && mayHaveBorders(mask, picture);
  for (const NamedBox& named : found) {
    if (!isUnsure) {
      boxes.push_back(mapped(named, fit == MaskFit::Letterbox ? picture : whole, wholeOf(info_)));
      continue;
    }
    boxes.push_back(mapped(named, whole, wholeOf(info_), video::BoxReading::First));
    const NamedBox between = mapped(named, picture, wholeOf(info_), video::BoxReading::Second);
    if (between.box.touches(info_.width, info_.height)) boxes.push_back(between);
  }
}

}  // namespace xbin::gst
