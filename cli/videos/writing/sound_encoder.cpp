// This file decodes, resamples and encodes sound. Gaps are filled with silence, so that the sound
// stays in sync with the video.
#include "videos/writing/sound_encoder.hpp"

#include <algorithm>
#include <stdexcept>

#include "videos/reading/decoder.hpp"
#include "videos/writing/encoding.hpp"

namespace xbin::cli::videos {
namespace {

constexpr const char* kSoundFails = "Its sound cannot be encoded";

/// Returns the rate itself if the encoder takes it, and otherwise the next higher one or the
/// highest.
int sampleRateFor(const AVCodec& codec, int rate) {
  std::vector<int> rates = entriesOf(sampleRatesOf(codec), 0);
  std::sort(rates.begin(), rates.end());
  const auto found = std::lower_bound(rates.begin(), rates.end(), rate);
  return rates.empty() ? rate : found == rates.end() ? rates.back() : *found;
}

AVSampleFormat sampleFormatFor(const AVCodec& codec, const AVCodecParameters& sound) {
  std::vector<AVSampleFormat> formats = entriesOf(sampleFormatsOf(codec), AV_SAMPLE_FMT_NONE);
  const int bytes = av_get_bytes_per_sample(static_cast<AVSampleFormat>(sound.format));
  const auto found = std::find_if(formats.begin(), formats.end(), [&](AVSampleFormat format) {
    return av_get_bytes_per_sample(format) >= bytes;
  });
  return found == formats.end() ? formats.back() : *found;
}

/// Opens the encoder, or returns null if it has no layout for this number of channels. Encoders
/// take only a few layouts, and some files state none. So the channels keep their order, and are
/// labelled with the first layout that the encoder accepts.
CodecPtr openSoundEncoder(const AVCodec& codec, const AVCodecParameters& sound, int flags) {
  const int channels = sound.ch_layout.nb_channels;
  const std::string unspecified = std::to_string(channels) + " channels";
  const std::string usual = std::to_string(channels) + "c";
  for (const char* layout :
       {usual.c_str(), "quad", "6.1(back)", "7.1(wide)", unspecified.c_str()}) {
    CodecPtr encoder(allocated(avcodec_alloc_context3(&codec)));
    if (av_channel_layout_from_string(&encoder->ch_layout, channels == 3 ? "3.0" : layout) < 0 ||
        encoder->ch_layout.nb_channels != channels)
      continue;
    encoder->sample_rate = sampleRateFor(codec, sound.sample_rate);
    encoder->sample_fmt = sampleFormatFor(codec, sound);
    encoder->time_base = {1, encoder->sample_rate};
    encoder->flags |= flags;
    const std::int64_t perChannel = sound.bit_rate > 0 ? sound.bit_rate / channels : 64'000;
    encoder->bit_rate = channels * std::clamp<std::int64_t>(perChannel, 48'000, 96'000);
    // Opus has layouts for up to eight channels, and needs the mapping family 255 for more.
    if (codec.id == AV_CODEC_ID_OPUS && channels > 8)
      av_opt_set_int(encoder->priv_data, "mapping_family", 255, 0);
    if (avcodec_open2(encoder.get(), &codec, nullptr) >= 0) return encoder;
    takeLoggedErrors();
  }
  return nullptr;
}

}  // namespace

bool SoundEncoder::takes(const AVCodec& encoder, const AVCodecParameters& sound) {
  return openSoundEncoder(encoder, sound, 0) != nullptr;
}

SoundEncoder::SoundEncoder(const Plan& plan, const TrackPlan& track, Muxer& muxer)
    : muxer_(muxer),
      decoder_(openDecoder(*track.stream, 1)),
      encoder_(
          allocated(openSoundEncoder(*track.encoder, *track.stream->codecpar, muxer.encoderFlags())
                        .release())),
      output_(muxer.addEncoded(*track.stream, track.tags, *encoder_)),
      resampler_(allocated(swr_alloc())),
      queue_(
          allocated(av_audio_fifo_alloc(encoder_->sample_fmt, encoder_->ch_layout.nb_channels, 1))),
      position_(plan.container->timing == Timing::Counting ? 0 : AV_NOPTS_VALUE) {}

void SoundEncoder::add(PacketPtr packet) {
  // A packet that cannot be decoded leaves a gap, as it does in a player.
  decode(*decoder_, packet.get(), [this](FramePtr frame) { accept(std::move(frame)); });
}

void SoundEncoder::finish() {
  add(nullptr);
  if (swr_is_initialized(resampler_.get()) == 0)
    throw std::runtime_error("It is damaged: a sound track cannot be decoded.");
  resample(nullptr);
  if (const int rest = av_audio_fifo_size(queue_.get()); rest > 0) encodeQueued(rest);
  encodeFrame(nullptr);
}

void SoundEncoder::accept(FramePtr frame) {
  if (frame->pts != AV_NOPTS_VALUE) {
    const std::int64_t time = av_rescale_q(frame->pts, decoder_->pkt_timebase, encoder_->time_base);
    if (position_ == AV_NOPTS_VALUE) position_ = time;
    std::int64_t gap = time - position_ - av_audio_fifo_size(queue_.get());
    // Timestamps are rounded and may jitter, so a gap or an overlap of up to 25 ms is ignored,
    // except at the start. A frame that overlaps by more is dropped.
    const bool started = swr_is_initialized(resampler_.get()) != 0;
    const int tolerance = started ? encoder_->sample_rate / 40 : 0;
    if (started && gap < -tolerance) return;
    if (gap <= tolerance) gap = 0;
    if (toSeconds(gap, encoder_->time_base) > 24 * 3600)
      throw std::runtime_error("It is damaged: its sound has a gap of over a day.");
    while (gap > 0) {
      const FramePtr silence = newSamples(static_cast<int>(std::min<std::int64_t>(gap, 4096)));
      av_samples_set_silence(silence->extended_data, 0, silence->nb_samples,
                             encoder_->ch_layout.nb_channels, encoder_->sample_fmt);
      enqueue(*silence);
      gap -= silence->nb_samples;
    }
  }
  if (position_ == AV_NOPTS_VALUE) position_ = 0;
  if (frame->ch_layout.nb_channels == encoder_->ch_layout.nb_channels)
    check(av_channel_layout_copy(&frame->ch_layout, &encoder_->ch_layout), kSoundFails);
  resample(frame.get());
}

FramePtr SoundEncoder::newSamples(int count) const {
  FramePtr samples = newFrame();
  samples->format = encoder_->sample_fmt;
  samples->sample_rate = encoder_->sample_rate;
  samples->nb_samples = count;
  check(av_channel_layout_copy(&samples->ch_layout, &encoder_->ch_layout), kSoundFails);
  if (count > 0) check(av_frame_get_buffer(samples.get(), 0), kSoundFails);
  return samples;
}

void SoundEncoder::resample(const AVFrame* frame) {
  const FramePtr samples = newSamples(0);
  int result = swr_convert_frame(resampler_.get(), samples.get(), frame);
  // A broadcast may change its channels between programmes, and the resampler must then start anew.
  if (result == AVERROR_INPUT_CHANGED) {
    swr_close(resampler_.get());
    result = swr_convert_frame(resampler_.get(), samples.get(), frame);
  }
  check(result, kSoundFails);
  enqueue(*samples);
}

void SoundEncoder::enqueue(const AVFrame& samples) {
  if (samples.nb_samples == 0) return;
  check(av_audio_fifo_write(queue_.get(), reinterpret_cast<void**>(samples.extended_data),
                            samples.nb_samples),
        kSoundFails);
  const int count = encoder_->frame_size > 0 ? encoder_->frame_size : 1024;
  while (av_audio_fifo_size(queue_.get()) >= count) encodeQueued(count);
}

void SoundEncoder::encodeQueued(int count) {
  const FramePtr samples = newSamples(count);
  av_audio_fifo_read(queue_.get(), reinterpret_cast<void**>(samples->extended_data), count);
  samples->pts = position_;
  position_ += count;
  encodeFrame(samples.get());
}

void SoundEncoder::encodeFrame(const AVFrame* frame) {
  encode(*encoder_, frame,
         [this](AVPacket& packet) { muxer_.write(output_, packet, encoder_->time_base); });
}

}  // namespace xbin::cli::videos
