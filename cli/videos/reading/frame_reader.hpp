// This file returns the frames of a video as a player shows them: cropped, in order, and without
// those that an edit list hides.
#pragma once

#include <deque>

#include "videos/reading/demuxer.hpp"

namespace xbin::cli::videos {

struct Source;

class FrameReader {
 public:
  FrameReader(const Source& source, int threads);

  /// Returns the next frame, or null at the end. The frames' pts rise strictly, and each duration
  /// lasts until the next frame. Both are in the stream's time base.
  FramePtr next();

 private:
  FrameReader(const Source& source, const AVStream& stream, int threads);

  void decodeMore();
  void accept(FramePtr frame);
  void settleTime(AVFrame& frame, const AVFrame* following);
  std::int64_t lastDuration(AVFrame& frame) const;

  const Source& source_;
  const AVStream& stream_;
  /// This reads Source::alpha, if the video has its alpha in a separate track.
  std::unique_ptr<FrameReader> alpha_;
  Demuxer demuxer_;
  CodecPtr decoder_;
  std::deque<FramePtr> frames_;
  /// This is the usual duration of a frame, in the stream's time base.
  std::int64_t period_;
  std::int64_t lastTime_ = AV_NOPTS_VALUE;
  bool started_ = false;
  bool ended_ = false;
  /// This is true if the decoder had to conceal errors in its latest frame.
  bool newestIsConcealed_ = false;
};

}  // namespace xbin::cli::videos
