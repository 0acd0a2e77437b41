// This file decodes the video track, and gives each frame a time and a duration.
#include "videos/reading/frame_reader.hpp"

#include <algorithm>
#include <stdexcept>

#include "videos/pixels/alpha.hpp"
#include "videos/pixels/converter.hpp"
#include "videos/reading/decoder.hpp"
#include "videos/reading/source.hpp"

namespace xbin::cli::videos {
namespace {

FramePtr withAlpha(FramePtr colours, FramePtr grey) {
  if (grey == nullptr) throw std::runtime_error(kCutShort);
  const PictureFormat format = coreFormatFor(formatOf(*colours), /*needsAlpha=*/true);
  FramePtr frame = Converter(format).convert(FramePtr(allocated(av_frame_clone(colours.get()))));
  // A conversion drops the description of the colours, so that is copied back.
  check(av_frame_copy_props(frame.get(), colours.get()), "It cannot be decoded");
  grey = Converter({format.width, format.height, AV_PIX_FMT_GRAY16}).convert(std::move(grey));
  setAlpha(coreFrameOf(*frame), coreFrameOf(*grey));
  return frame;
}

}  // namespace

FrameReader::FrameReader(const Source& source, int threads)
    : FrameReader(source, *source.video, threads) {
  if (source.alpha != nullptr) alpha_.reset(new FrameReader(source, *source.alpha, threads));
}

FrameReader::FrameReader(const Source& source, const AVStream& stream, int threads)
    : source_(source),
      stream_(stream),
      demuxer_(source.path),
      decoder_(openDecoder(stream, threads)),
      period_(std::max<std::int64_t>(1, av_rescale_q(1, av_inv_q(source.rate), stream.time_base))) {
  for (AVStream* other : demuxer_.streams()) {
    if (other->index != stream.index) demuxer_.skip(*other);
  }
}

FramePtr FrameReader::next() {
  // Three frames are read ahead. A frame's duration needs the next frame's time, and repairing that
  // time may need the one after it.
  while (!ended_ && frames_.size() < 3) decodeMore();
  if (frames_.empty()) return nullptr;
  FramePtr frame = std::move(frames_.front());
  frames_.pop_front();
  const auto waiting = [&](std::size_t i) {
    return i < frames_.size() ? frames_[i].get() : nullptr;
  };
  if (lastTime_ == AV_NOPTS_VALUE) settleTime(*frame, waiting(0));
  if (AVFrame* following = waiting(0)) {
    settleTime(*following, waiting(1));
    durationOf(*frame) = following->pts - frame->pts;
  } else {
    durationOf(*frame) = lastDuration(*frame);
  }
  return alpha_ ? withAlpha(std::move(frame), alpha_->next()) : std::move(frame);
}

void FrameReader::decodeMore() {
  const PacketPtr packet = demuxer_.read();
  if (packet != nullptr && packet->stream_index != stream_.index) return;
  ended_ = packet == nullptr;

  // A recording of a broadcast begins with packets that refer to earlier ones, and give no frame.
  const bool mayFail = !started_ || source_.stats.damaged;
  takeLoggedErrors();
  if (!decode(*decoder_, packet.get(), [this](FramePtr frame) { accept(std::move(frame)); })) {
    refuseLoggedSize(takeLoggedErrors());
    if (!mayFail)
      throw std::runtime_error("It is cut short or damaged: a frame cannot be decoded.");
  }
  if (ended_ && !started_) throw std::runtime_error("It is cut short or damaged: it has no frame.");
  // In a stream without a container, a damaged last frame is the only sign of a missing end.
  if (ended_ && newestIsConcealed_) throw std::runtime_error(kCutShort);
}

void FrameReader::accept(FramePtr frame) {
  started_ = true;
  newestIsConcealed_ = frame->decode_error_flags != 0;
  const auto [top, bottom, left, right] = croppingOf(*source_.video);
  frame->crop_top = top;
  frame->crop_bottom = bottom;
  frame->crop_left = left;
  frame->crop_right = right;
  check(av_frame_apply_cropping(frame.get(), AV_FRAME_CROP_UNALIGNED), "It cannot be cropped");
  dropJpegFormat(*frame);
  frame->pts = frame->best_effort_timestamp;
  frames_.push_back(std::move(frame));
}

void FrameReader::settleTime(AVFrame& frame, const AVFrame* following) {
  if (lastTime_ == AV_NOPTS_VALUE) {
    if (frame.pts == AV_NOPTS_VALUE) frame.pts = 0;
  } else if (frame.pts <= lastTime_) {
    // The timestamp is missing or does not rise. The frame is put one period after the previous
    // one, but at most halfway to the next, so that the later frames keep their times.
    const bool hasRoom = following != nullptr && following->pts > lastTime_;
    const std::int64_t interval = hasRoom ? (following->pts - lastTime_) / 2 : period_;
    frame.pts = lastTime_ + std::clamp<std::int64_t>(interval, 1, period_);
  }
  lastTime_ = frame.pts;
}

std::int64_t FrameReader::lastDuration(AVFrame& frame) const {
  // An MP4's track knows its end, even where an edit list ends within a frame.
  if (demuxer_.isFormat("mov") && stream_.start_time != AV_NOPTS_VALUE && stream_.duration > 0) {
    const std::int64_t rest = stream_.start_time + stream_.duration - frame.pts;
    if (rest > 0) return rest;
  }
  return durationOf(frame) > 0 ? durationOf(frame) : period_;
}

}  // namespace xbin::cli::videos
