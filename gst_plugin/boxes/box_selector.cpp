// Collects a frame's boxes from zones and metas, and maps them to the frame's pixels.
#include "boxes/box_selector.hpp"

#include "boxes/scaler_borders.hpp"
#include "common/formats.hpp"
#include "common/letterbox.hpp"
#include "video/mask_statistics.hpp"

namespace xbin::gst {
namespace {

GstVideoRectangle wholeOf(const GstVideoInfo& info) { return {0, 0, info.width, info.height}; }

/// Applies to a box the scaling and shift that take the rectangle `from` to `to`.
NamedBox mapped(NamedBox named, GstVideoRectangle from, GstVideoRectangle to,
                video::BoxInterpretation interpretation = video::BoxInterpretation::Only) {
  video::Box& box = named.box;
  box.x -= from.x;
  box.y -= from.y;
  box.scale(1.0 * to.w / from.w, 1.0 * to.h / from.h);
  box.x += to.x;
  box.y += to.y;
  box.interpretation = interpretation;
  return named;
}

bool coversWhenUnsure(const Options& options) {
  return options.onNoDetection == NoDetection::Filter ||
         (options.onNoDetection == NoDetection::Auto && video::hides(options.settings.mode));
}

/// Returns whether a downscaled copy of the frame may have borders around `content`. Scalers paint
/// those in a flat black or grey.
bool mayHaveBorders(const TimedBuffer& copy, GstVideoRectangle content) {
  const std::vector borders = bordersOf(wholeOf(copy.info), content);
  if (borders.empty()) return false;
  const MappedFrame pixels(copy.info, copy.buffer.get(), GST_MAP_READ);
  Arena arena;
  return std::any_of(borders.begin(), borders.end(), [&](GstVideoRectangle border) {
    constexpr double kPalest = 0.75;
    return video::flatLevelOf(arena, pixels.subframe(border), video::MaskSource::Luma).value_or(1) <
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
                                            const SelectionInputs& inputs) {
  // In passthrough, buffers may come without caps.
  if (info_.finfo == nullptr) return {};
  warnings_.setFallback(coversWhenUnsure(options));
  if (zones_.place(options.regions, info_.width, info_.height)) warnOfZones();
  detect(options, buffer, inputs, clock_.intervalTo(buffer, segment, info_));
  const std::optional<SelectionInputs::OwnBoxes>& own = inputs.ownBoxes;
  const bool hasDetection = own ? own->hasDetection : detections_.touchTheFrame();
  wantsDetection_ = own || !options.roiTypes->empty();
  lacksDetection_ = wantsDetection_ && !hasDetection;
  hadDetection_ |= hasDetection;

  std::vector<video::Box> boxes = zones_.boxes();
  for (video::Box& box : boxes) box.keepsCorners |= options.regionsKeepCorners;
  if (own) boxes.insert(boxes.end(), own->toFilter.begin(), own->toFilter.end());
  detections_.appendTo(boxes);
  return boxes;
}

const char* BoxSelector::reasonToCover(const Options& options) const {
  // Under region-invert the boxes are what stays sharp, so a missing one uncovers nothing.
  if (!wantsDetection_ || options.settings.selection.invert || !coversWhenUnsure(options))
    return nullptr;
  if (hasUnreadableBoxes_) return "it has boxes that this build cannot read";
  if (detections_.missTheFrame()) return "a detected box lies outside it";
  if (!hadDetection_) return "no wanted box has come yet";
  return lacksDetection_ && options.onNoDetection == NoDetection::Filter ? "it has no detection"
                                                                         : nullptr;
}

void BoxSelector::warnOfZones() {
  std::size_t index = 0;
  for (const video::Box& box : zones_.boxes()) {
    if (box.interpretation == video::BoxInterpretation::Second) continue;
    if (box.empty()) warnings_.zoneIsEmpty(index);
    if (box.interpretation == video::BoxInterpretation::Only &&
        box.liesOutside(info_.width, info_.height))
      warnings_.zoneIsOutside(index, info_.width, info_.height);
    ++index;
  }
}

void BoxSelector::detect(const Options& options, GstBuffer* buffer, const SelectionInputs& inputs,
                         GstClockTime interval) {
  const RoiTypes& types = *options.roiTypes;
  if (!types_ || types != *types_) {
    warnings_.restartWaiting();
    hadDetection_ = false;
  }
  types_ = options.roiTypes;
  if (types.empty()) return detections_.clear();

  std::vector<NamedBox> seen;
  addFrameBoxes(buffer, info_, seen);
  if (inputs.mask) addMaskBoxes(*inputs.mask, options.maskFit, seen);
  if (options.hold.frames > 0 || options.hold.seconds > 0) {
    for (std::size_t skipped = 0; skipped + 1 < inputs.consumed.size(); ++skipped)
      addMaskBoxes(*inputs.consumed[skipped], options.maskFit, seen);
  }
  // This removes the wanted boxes from the list and returns them.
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
  hasUnreadableBoxes_ =
      hasUnreadableBoxes(buffer) || (inputs.mask && hasUnreadableBoxes(inputs.mask->buffer.get()));
  if (hasUnreadableBoxes_) warnings_.boxesAreUnreadable();
  warnings_.onDetections(wanted, seen, types, interval);

  std::vector<Boxes> coming;
  for (const SharedBuffer& later : inputs.framesAhead) {
    seen.clear();
    addFrameBoxes(later->buffer.get(), later->info, seen);
    coming.push_back(takeWanted(seen));
  }
  for (const SharedBuffer& later : inputs.masksAhead) {
    seen.clear();
    addMaskBoxes(*later, options.maskFit, seen);
    coming.push_back(takeWanted(seen));
  }
  detections_.update(std::move(wanted), coming, interval, options.hold);
}

void BoxSelector::addFrameBoxes(GstBuffer* frame, const GstVideoInfo& info,
                                std::vector<NamedBox>& boxes) const {
  const GstVideoRectangle whole = wholeOf(info_);
  const std::vector found = boxesOn(frame);
  if (found.empty()) return;
  const std::optional aspectRatio =
      aspectRatioBetweenBorders(Owned<GstPad>(gst_element_get_static_pad(element_, "sink")).get());
  for (const NamedBox& named : found) {
    if (!aspectRatio) {
      boxes.push_back(mapped(named, wholeOf(info), whole));
      continue;
    }
    // The box may be right as it is, since a probe may have added it after the scaler, and newer
    // scalers allow for the borders themselves. So both interpretations are used.
    const GstVideoRectangle content = letterboxIn(whole, *aspectRatio / aspectRatioOf(info_));
    boxes.push_back(mapped(named, wholeOf(info), whole, video::BoxInterpretation::First));
    boxes.push_back(mapped(named, wholeOf(info), content, video::BoxInterpretation::Second));
  }
}

void BoxSelector::addMaskBoxes(const TimedBuffer& mask, MaskFit fit,
                               std::vector<NamedBox>& boxes) const {
  const std::vector found = boxesOn(mask.buffer.get());
  const GstVideoRectangle whole = wholeOf(mask.info);
  const GstVideoRectangle content =
      letterboxIn(whole, aspectRatioOf(info_) / aspectRatioOf(mask.info));
  const bool isUnsure = fit == MaskFit::Auto && !found.empty() && mayHaveBorders(mask, content);
  for (const NamedBox& named : found) {
    if (!isUnsure) {
      boxes.push_back(mapped(named, fit == MaskFit::Letterbox ? content : whole, wholeOf(info_)));
      continue;
    }
    boxes.push_back(mapped(named, whole, wholeOf(info_), video::BoxInterpretation::First));
    const NamedBox between =
        mapped(named, content, wholeOf(info_), video::BoxInterpretation::Second);
    if (between.box.touches(info_.width, info_.height)) boxes.push_back(between);
  }
}

}  // namespace xbin::gst
