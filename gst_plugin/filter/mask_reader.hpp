// Turns a mask's buffer into the weights of a frame.
#pragma once

#include "common/formats.hpp"
#include "common/properties.hpp"
#include "common/selection_inputs.hpp"
#include "common/warn_once.hpp"
#include "video/smoothed_mask.hpp"
#include "video/stretched_mask.hpp"

namespace xbin::gst {

/// Only the output's thread uses a MaskReader. It warns once if the masks are too faint to hide
/// anything.
class MaskReader {
 public:
  MaskReader(GstElement* element, Executor* threads)
      : element_(element), stretched_(threads), other_(threads) {}

  /// Call this for each frame. The mask may be null, or one whose pixels will not be read.
  void onFrame(const SharedBuffer& mask, const GstVideoInfo& frame, Time time,
               const Options& options);
  /// Returns the weights for the frame of the last onFrame(), which must not have been filtered
  /// yet. They are valid until the next call.
  const Weights& weightsOf(const SharedBuffer& mask, const video::Frame& frame,
                           const Options& options);
  const Weights& weightsOf(const SelectionInputs::OwnMask& mask, const video::Frame& frame) {
    stretched_.make(mask.frame, mask.interpretation, frame.width, frame.height);
    return stretched_.weights();
  }
  void onEndOfStream() { warnIfFaint(); }
  /// Restarts the smoothing, after a flush or for a new stream.
  void restart() { smoothedAt_.reset(); }

 private:
  void read(const SharedBuffer& mask, const video::Frame& frame, const Options& options);
  bool mayHaveBorders(const MappedFrame& mask, std::span<const GstVideoRectangle> borders);
  /// Gives each pixel of `into` the largest weight that any view has there, by any interpretation.
  /// A view is the whole mask, or its part between the borders.
  void stretchAll(std::span<const video::Frame> views, const video::Frame& frame,
                  video::StretchedMask& into);
  void smooth(std::span<const video::Frame> views, const video::Frame& frame, double seconds,
              bool isNew);
  void measureBrightness(const video::Frame& mask, video::MaskInterpretation interpretation);
  void warnIfFaint();

  GstElement* element_;
  GstVideoInfo frame_ = {};
  Time time_ = 0;

  video::MaskInterpreter interpreter_;
  std::vector<video::MaskInterpretation> interpretations_;
  Arena arena_;
  video::SmoothedMask smoothed_;
  std::optional<Time> smoothedAt_;
  bool wasSmoothed_ = false;  ///< stretched_ may hold a smoothed mask.
  video::StretchedMask stretched_;
  /// These serve a mask with several views or interpretations. other_ holds one of them at a time,
  /// and united_ their maximum before smoothing.
  video::StretchedMask other_;
  video::StretchedMask united_;
  /// If the mask and the settings are still these, the mask need not be read again.
  std::weak_ptr<const TimedBuffer> lastMask_;
  std::tuple<video::MaskHints, MaskFit, int, int> lastSettings_;

  /// These three describe the masks that were not uniform. This is their brightest level.
  double brightest_ = 0;
  double whiteFor_ = 1;  ///< This mask-white would make that level white.
  /// This is the time of the first frame that had such a mask.
  std::optional<Time> faintSince_;

  WarnOnce faint_{element_, "faint-masks"};
};

}  // namespace xbin::gst
