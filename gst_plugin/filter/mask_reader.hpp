// Turns a mask's buffer into the weights of a frame.
#pragma once

#include "common/formats.hpp"
#include "common/properties.hpp"
#include "common/selection_inputs.hpp"
#include "common/warn_once.hpp"
#include "video/smoothed_mask.hpp"
#include "video/stretched_mask.hpp"

namespace xbin::gst {

/// Only the output's thread uses it. It warns once of a mask that cannot be what was meant.
class MaskReader {
 public:
  MaskReader(GstElement* element, Executor* threads)
      : element_(element), stretched_(threads), other_(threads) {}

  /// For each frame. The mask may be null, or one whose pixels will not be read.
  void onFrame(const SharedBuffer& mask, const GstVideoInfo& frame, Time time,
               const Options& options);
  /// For the frame that was seen last, before it is changed. Valid until the next call.
  const Weights& weightsOf(const SharedBuffer& mask, const video::Frame& frame,
                           const Options& options);
  const Weights& weightsOf(const SelectionInputs::OwnMask& mask, const video::Frame& frame) {
    stretched_.make(mask.frame, mask.interpretation, frame.width, frame.height);
    return stretched_.weights();
  }
  void onEndOfStream() { warnIfFaint(); }
  /// After a flush, or for a new stream.
  void restart() { smoothedAt_.reset(); }

 private:
  void read(const SharedBuffer& mask, const video::Frame& frame, const Options& options);
  bool mayHaveBorders(const MappedFrame& mask, std::span<const GstVideoRectangle> borders);
  /// Gives each pixel of `into` the largest weight that any picture has there, by any reading.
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
  bool wasSmoothed_ = false;  ///< What is stretched now.
  video::StretchedMask stretched_;
  /// For a mask that can be read in several ways: one of them, and all of them before smoothing.
  video::StretchedMask other_;
  video::StretchedMask united_;
  /// What was read last, which need not be read again.
  std::weak_ptr<const TimedBuffer> lastMask_;
  std::tuple<video::MaskHints, MaskFit, int, int> lastSettings_;

  /// Of the masks that were not all of one level: the brightest level, and when the first came.
  double brightest_ = 0;
  double whiteFor_ = 1;  ///< The mask-white that would make that level white.
  std::optional<Time> faintSince_;

  WarnOnce faint_{element_, "faint-masks"};
};

}  // namespace xbin::gst
