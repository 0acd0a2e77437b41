// Turns a mask's buffer into the weights of a frame.
#pragma once

#include "buffers/timed_buffer.hpp"
#include "buffers/warn_once.hpp"
#include "properties/properties.hpp"
#include "video/smoothed_mask.hpp"
#include "video/stretched_mask.hpp"

namespace xbin::gst {

/// Only the output's thread uses it. It warns once of a mask that cannot be what was meant.
class MaskReader {
 public:
  MaskReader(GstElement* element, Executor* threads) : element_(element), stretched_(threads) {}

  /// For each frame. The mask may be null, or one whose pixels will not be read.
  void seeFrame(const SharedBuffer& mask, const GstVideoInfo& frame, Time time,
                const Options& options);
  /// For the frame that was seen last, before it is changed. Valid until the next call.
  const Weights& weightsOf(const SharedBuffer& mask, const video::Frame& frame,
                           const Options& options);
  void seeEndOfStream() { warnIfFaint(); }
  /// After a flush, or for a new stream.
  void restart() { smoothedAt_.reset(); }

 private:
  void read(const SharedBuffer& mask, const video::Frame& frame, const Options& options);
  void surveyLevels(const video::Frame& mask, const video::MaskReading& reading);
  void warnIfFaint();

  GstElement* element_;
  GstVideoInfo frame_ = {};
  Time time_ = 0;

  video::SmoothedMask smoothed_;
  std::optional<Time> smoothedAt_;
  bool wasSmoothed_ = false;  ///< What is stretched now.
  video::StretchedMask stretched_;
  /// What was read last, which need not be read again.
  std::weak_ptr<const TimedBuffer> lastMask_;
  std::tuple<video::MaskReading, MaskFit, int, int> lastWay_;

  /// Of the masks that were not all of one level: the brightest level, and when the first came.
  double brightest_ = 0;
  double whiteFor_ = 1;  ///< The mask-white that would make that level white.
  std::optional<Time> faintSince_;
  bool shapeIsInAlpha_ = false;

  WarnOnce faint_{element_, "faint-masks"};
  WarnOnce otherShape_{element_, "masks-of-another-shape"};
};

}  // namespace xbin::gst
