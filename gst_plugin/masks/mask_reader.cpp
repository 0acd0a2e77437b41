#include "masks/mask_reader.hpp"

#include <stdexcept>

#include "buffers/formats.hpp"
#include "video/mask_levels.hpp"

namespace xbin::gst {
namespace {

constexpr double kSameShape = 1.05;
/// Under a mask that is nowhere brighter than this, text stays legible.
constexpr double kBrightEnough = 0.8;
/// A network's masks are faint too while nobody is in view.
constexpr Time kFaintPatience = 5 * GST_SECOND;

}  // namespace

void MaskReader::seeFrame(const SharedBuffer& mask, const GstVideoInfo& frame, Time time,
                          const Options& options) {
  frame_ = frame;
  time_ = time;
  if (!mask || options.maskSmoothing == 0) smoothedAt_.reset();
  if (faintSince_ && time - *faintSince_ >= kFaintPatience) warnIfFaint();
  if (!mask || options.maskFit != MaskFit::Auto) return;
  const double wider = shapeOf(frame) / shapeOf(mask->info);
  if (std::max(wider, 1 / wider) <= kSameShape) return;
  otherShape_(
      "The mask (", mask->info.width, "x", mask->info.height,
      ") has another shape than the frame (", frame.width, "x", frame.height,
      "), and is stretched over it. Set mask-fit=letterbox if it has borders, as videoscale "
      "adds them, and else mask-fit=stretch.");
}

const Weights& MaskReader::weightsOf(const SharedBuffer& mask, const video::Frame& frame,
                                     const Options& options) {
  try {
    read(mask, frame, options);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& fault) {
    throw std::runtime_error(std::string("the mask cannot be read: ") + fault.what());
  }
  return stretched_.weights();
}

void MaskReader::read(const SharedBuffer& mask, const video::Frame& frame, const Options& options) {
  const video::MaskReading& reading = options.maskReading;
  const std::tuple way(reading, options.maskFit, frame.width, frame.height);
  const bool smooths = options.maskSmoothing > 0;
  const bool sameWay = std::exchange(lastWay_, way) == way;
  const bool sameMask = std::exchange(lastMask_, {}).lock() == mask;
  if (!sameMask || !sameWay || smooths || std::exchange(wasSmoothed_, false)) {
    const GstVideoInfo& info = mask->info;
    const MappedFrame mapped(info, mask->buffer.get(), GST_MAP_READ);
    const GstVideoRectangle whole =
        cropOf(mask->buffer.get(), info).value_or(GstVideoRectangle{0, 0, info.width, info.height});
    const video::Frame shown = mapped.window(frameIn(whole, info, frame_, options.maskFit));
    if (!sameMask || !sameWay) surveyLevels(shown, reading);
    if (smooths) {
      if (!sameWay) smoothedAt_.reset();
      const std::optional before = std::exchange(smoothedAt_, time_);
      const Time step = before && time_ > *before ? time_ - *before : periodOf(frame_);
      const double share = before ? -std::expm1(-1.0 * step / timeOf(options.maskSmoothing)) : 1;
      if (smoothed_.add(shown, reading, frame, share, !sameMask))
        stretched_.make(smoothed_.average(), {}, frame.width, frame.height);
      wasSmoothed_ = true;
    } else {
      stretched_.make(shown, reading, frame.width, frame.height);
    }
  }
  lastMask_ = mask;
}

void MaskReader::surveyLevels(const video::Frame& mask, const video::MaskReading& reading) {
  if (brightest_ >= kBrightEnough || faint_.posted()) return;
  video::MaskReading plain = reading;
  plain.invert = false;
  const std::optional brightest = video::brightestOfShape(mask, plain);
  const bool inAlpha = !brightest && reading.source == video::MaskSource::Luma &&
                       video::hasAlpha(mask) &&
                       video::brightestOfShape(mask, {video::MaskSource::Alpha});
  brightest_ = std::max(brightest_, brightest.value_or(0));
  whiteFor_ = std::lerp(reading.black, reading.white, brightest_);
  shapeIsInAlpha_ |= inAlpha;
  if ((brightest || inAlpha) && !faintSince_) faintSince_ = time_;
}

void MaskReader::warnIfFaint() {
  if (!faintSince_ || brightest_ >= kBrightEnough) return;
  if (shapeIsInAlpha_) {
    return faint_(
        "The mask is of one brightness all over, and its shape is in its alpha. Set "
        "mask-source=alpha.");
  }
  faint_("The mask is nowhere brighter than ", std::lround(255 * brightest_),
         " of 255, so it selects next to nothing. Make it white, or set mask-white=",
         std::max(std::floor(1000 * whiteFor_ + 0.05), 1.0) / 1000, ".");
}

}  // namespace xbin::gst
