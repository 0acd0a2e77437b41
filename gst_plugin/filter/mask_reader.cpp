// Interprets, smooths and stretches each mask, and warns of masks that are too faint.
#include "filter/mask_reader.hpp"

#include <stdexcept>

#include "common/letterbox.hpp"
#include "video/mask_statistics.hpp"

namespace xbin::gst {
namespace {

/// Under a mask that is nowhere brighter than this, text stays legible.
constexpr double kBrightEnough = 0.8;
/// The warning waits this long, since a network's masks are faint too while nobody is in view.
constexpr Time kFaintPatience = 5 * GST_SECOND;

}  // namespace

void MaskReader::onFrame(const SharedBuffer& mask, const GstVideoInfo& frame, Time time,
                         const Options& options) {
  frame_ = frame;
  time_ = time;
  if (!mask || options.maskSmoothing == 0) smoothedAt_.reset();
  if (faintSince_ && time - *faintSince_ >= kFaintPatience) warnIfFaint();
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
  const std::tuple settings(options.maskHints, options.maskFit, frame.width, frame.height);
  const bool smooths = options.maskSmoothing > 0;
  const bool sameSettings = std::exchange(lastSettings_, settings) == settings;
  const bool sameMask = std::exchange(lastMask_, {}).lock() == mask;
  if (!sameMask || !sameSettings || smooths || std::exchange(wasSmoothed_, false)) {
    const GstVideoInfo& info = mask->info;
    const MappedFrame mapped(info, mask->buffer.get(), GST_MAP_READ);
    const GstVideoRectangle whole = shownPartOf(mask->buffer.get(), info);
    const GstVideoRectangle between =
        letterboxIn(whole, aspectRatioOf(frame_) / aspectRatioOf(info));
    std::vector views = {mapped.subframe(options.maskFit == MaskFit::Letterbox ? between : whole)};
    arena_.reset();
    if (!sameMask || !sameSettings) {
      interpretations_ = interpreter_.interpretationsOf(views[0], options.maskHints);
      measureBrightness(views[0], interpretations_[0]);
    }
    if (options.maskFit == MaskFit::Auto && mayHaveBorders(mapped, bordersOf(whole, between)))
      views.push_back(mapped.subframe(between));

    if (!sameSettings) smoothedAt_.reset();
    smooths ? smooth(views, frame, options.maskSmoothing, !sameMask)
            : stretchAll(views, frame, stretched_);
  }
  lastMask_ = mask;
}

/// One flat border is enough, since a network may let a person extend into the other.
bool MaskReader::mayHaveBorders(const MappedFrame& mask,
                                std::span<const GstVideoRectangle> borders) {
  return std::any_of(borders.begin(), borders.end(), [&](GstVideoRectangle border) {
    return video::flatLevelOf(arena_, mask.subframe(border), interpretations_[0].source)
        .has_value();
  });
}

void MaskReader::stretchAll(std::span<const video::Frame> views, const video::Frame& frame,
                            video::StretchedMask& into) {
  bool isFirst = true;
  for (const video::Frame& view : views) {
    for (const video::MaskInterpretation& interpretation : interpretations_) {
      (isFirst ? into : other_).make(view, interpretation, frame.width, frame.height);
      if (!std::exchange(isFirst, false)) into.raiseTo(other_);
    }
  }
}

void MaskReader::smooth(std::span<const video::Frame> views, const video::Frame& frame,
                        double seconds, bool isNew) {
  const std::optional before = std::exchange(smoothedAt_, time_);
  const Time interval = before && time_ > *before ? time_ - *before : periodOf(frame_);
  const double fraction = before ? -std::expm1(-1.0 * interval / timeOf(seconds)) : 1;
  const bool isSingle = views.size() == 1 && interpretations_.size() == 1;
  if (!isSingle) stretchAll(views, frame, united_);
  if (smoothed_.add(isSingle ? views[0] : united_.asFrame(),
                    isSingle ? interpretations_[0] : video::MaskInterpretation{}, frame, fraction,
                    isNew))
    stretched_.make(smoothed_.average(), {}, frame.width, frame.height);
  wasSmoothed_ = true;
}

void MaskReader::measureBrightness(const video::Frame& mask,
                                   video::MaskInterpretation interpretation) {
  if (brightest_ >= kBrightEnough || faint_.posted()) return;
  interpretation.invert = false;
  const auto [darkest, brightest] = video::extremesOf(arena_, mask, interpretation);
  if (darkest == brightest) return;
  brightest_ = std::max(brightest_, brightest);
  whiteFor_ = std::lerp(interpretation.black, interpretation.white, brightest_);
  if (!faintSince_) faintSince_ = time_;
}

void MaskReader::warnIfFaint() {
  if (!faintSince_ || brightest_ >= kBrightEnough) return;
  faint_("The mask is nowhere brighter than ", std::lround(255 * brightest_),
         " of 255, so it counts as a grey. Make it white, or set mask-white=",
         std::max(std::floor(1000 * whiteFor_ + 0.05), 1.0) / 1000, ".");
}

}  // namespace xbin::gst
