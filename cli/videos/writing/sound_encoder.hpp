// This file transcodes a sound track that cannot be copied into the output's container.
#pragma once

#include "videos/writing/muxer.hpp"
#include "videos/writing/track_writer.hpp"

extern "C" {
#include <libavutil/audio_fifo.h>
#include <libswresample/swresample.h>
}

namespace xbin::cli::videos {

class SoundEncoder : public TrackWriter {
 public:
  /// Returns whether the encoder can keep all channels of such sound.
  static bool takes(const AVCodec& encoder, const AVCodecParameters& sound);

  SoundEncoder(const Plan& plan, const TrackPlan& track, Muxer& muxer);

  void add(PacketPtr packet) override;
  void finish() override;

 private:
  struct FreeQueue {
    void operator()(AVAudioFifo* queue) const { av_audio_fifo_free(queue); }
  };

  void accept(FramePtr frame);
  FramePtr newSamples(int count) const;
  void resample(const AVFrame* frame);
  void enqueue(const AVFrame& samples);
  void encodeQueued(int count);
  void encodeFrame(const AVFrame* frame);

  Muxer& muxer_;
  CodecPtr decoder_;
  CodecPtr encoder_;
  const AVStream& output_;
  std::unique_ptr<SwrContext, Releaser<swr_free>> resampler_;
  std::unique_ptr<AVAudioFifo, FreeQueue> queue_;
  /// This is the time of the first sample in the queue, counted in samples.
  std::int64_t position_;
};

}  // namespace xbin::cli::videos
