// This file copies tracks, converts subtitles, and hands each packet to the writer of its track.
#include "videos/writing/other_tracks.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "videos/reading/decoder.hpp"
#include "videos/writing/sound_encoder.hpp"

namespace xbin::cli::videos {
namespace {

constexpr const char* kSubtitlesFail = "Its subtitles cannot be converted";

class TrackCopier : public TrackWriter {
 public:
  TrackCopier(const Plan& plan, const TrackPlan& track, Muxer& muxer)
      : muxer_(muxer),
        input_(*track.stream),
        output_(muxer.addCopy(input_, track.tags)),
        // Without an edit list in the output the hidden packets are heard, so only one is kept.
        mostHidden_(plan.container->timing == Timing::EditLists ? 3 : 1) {
    const AVCodecParameters& parameters = *input_.codecpar;
    if (parameters.codec_type != AVMEDIA_TYPE_AUDIO ||
        av_get_exact_bits_per_sample(parameters.codec_id) > 0)
      mostHidden_ = 0;
  }

  /// Packets that the input's edit list hides are dropped. Only the last few before the first
  /// audible one are kept, since a decoder of compressed sound needs them to start.
  void add(PacketPtr packet) override {
    if ((packet->flags & AV_PKT_FLAG_DISCARD) == 0) {
      for (const PacketPtr& each : hidden_) write(*each);
      hidden_.clear();
      mostHidden_ = 0;
      write(*packet);
    } else {
      hidden_.push_back(std::move(packet));
      if (hidden_.size() > mostHidden_) hidden_.pop_front();
    }
  }

 private:
  /// Writes the packet with only the side data that is listed here.
  void write(AVPacket& packet) {
    const PacketPtr bare = newPacket();
    bare->buf = allocated(av_buffer_ref(packet.buf));
    bare->data = packet.data;
    bare->size = packet.size;
    bare->pts = packet.pts;
    bare->dts = packet.dts;
    bare->duration = packet.duration;
    bare->flags = packet.flags & AV_PKT_FLAG_KEY;
    for (const AVPacketSideDataType type :
         {AV_PKT_DATA_NEW_EXTRADATA, AV_PKT_DATA_SKIP_SAMPLES, AV_PKT_DATA_WEBVTT_SETTINGS}) {
      std::size_t size = 0;
      if (const std::uint8_t* data = av_packet_get_side_data(&packet, type, &size))
        std::memcpy(allocated(av_packet_new_side_data(bare.get(), type, size)), data, size);
    }
    muxer_.write(output_, *bare, input_.time_base);
  }

  Muxer& muxer_;
  const AVStream& input_;
  const AVStream& output_;
  std::size_t mostHidden_;
  std::deque<PacketPtr> hidden_;
};

/// This class converts subtitles from one text format to another.
class SubtitleConverter : public TrackWriter {
 public:
  SubtitleConverter(const TrackPlan& track, Muxer& muxer)
      : muxer_(muxer),
        decoder_(openDecoder(*track.stream, 1)),
        encoder_(allocated(avcodec_alloc_context3(track.encoder))) {
    const int size = decoder_->subtitle_header_size;
    encoder_->subtitle_header = static_cast<std::uint8_t*>(allocated(av_mallocz(size + 1)));
    std::copy_n(decoder_->subtitle_header, size, encoder_->subtitle_header);
    encoder_->subtitle_header_size = size;
    encoder_->time_base = {1, 1000};
    check(avcodec_open2(encoder_.get(), track.encoder, nullptr), kSubtitlesFail);
    output_ = &muxer.addEncoded(*track.stream, track.tags, *encoder_);
  }

  void add(PacketPtr packet) override {
    AVSubtitle subtitle = {};
    const std::unique_ptr<AVSubtitle, void (*)(AVSubtitle*)> owner(&subtitle, avsubtitle_free);
    int decoded = 0;
    check(avcodec_decode_subtitle2(decoder_.get(), &subtitle, &decoded, packet.get()),
          kSubtitlesFail);
    if (decoded == 0 || subtitle.pts == AV_NOPTS_VALUE ||
        (packet->flags & AV_PKT_FLAG_DISCARD) != 0)
      return;
    const std::int64_t begin = subtitle.pts / 1000 + subtitle.start_display_time;
    const std::int64_t end = subtitle.pts / 1000 + subtitle.end_display_time;
    for (unsigned i = 0; i < subtitle.num_rects; ++i) {
      const AVSubtitle one = {.format = subtitle.format,
                              .start_display_time = 0,
                              .end_display_time = 0,
                              .num_rects = 1,
                              .rects = subtitle.rects + i,
                              .pts = subtitle.pts};
      const PacketPtr text = newPacket();
      check(av_new_packet(text.get(), 8 * packet->size + 4096), kSubtitlesFail);
      av_shrink_packet(text.get(),
                       check(avcodec_encode_subtitle(encoder_.get(), text->data, text->size, &one),
                             kSubtitlesFail));
      text->pts = text->dts = std::max<std::int64_t>(begin, 0);
      text->duration = end - text->pts;
      if (text->duration >= 0) muxer_.write(*output_, *text, encoder_->time_base);
    }
  }

 private:
  Muxer& muxer_;
  CodecPtr decoder_;
  CodecPtr encoder_;
  const AVStream* output_ = nullptr;
};

std::unique_ptr<TrackWriter> writerFor(const Plan& plan, const TrackPlan& track, Muxer& muxer) {
  if (track.encoder == nullptr) return std::make_unique<TrackCopier>(plan, track, muxer);
  if (track.encoder->type == AVMEDIA_TYPE_AUDIO)
    return std::make_unique<SoundEncoder>(plan, track, muxer);
  return std::make_unique<SubtitleConverter>(track, muxer);
}

}  // namespace

OtherTracks::OtherTracks(const Source& source, const Plan& plan, Muxer& muxer)
    : origin_(plan.origin) {
  if (plan.tracks.empty()) return;
  for (const TrackPlan& track : plan.tracks)
    writers_[track.stream->index] = writerFor(plan, track, muxer);
  demuxer_.emplace(source.path);
  for (AVStream* stream : demuxer_->streams()) {
    if (!writers_.contains(stream->index)) demuxer_->skip(*stream);
  }
  waiting_ = read();
}

void OtherTracks::writeUntil(double seconds) {
  while (waiting_ != nullptr) {
    const int index = waiting_->stream_index;
    if (waiting_->dts != AV_NOPTS_VALUE &&
        toSeconds(waiting_->dts, demuxer_->streams()[index]->time_base) > seconds)
      return;
    writers_[index]->add(std::exchange(waiting_, read()));
  }
}

void OtherTracks::finish() {
  writeUntil(INFINITY);
  for (const auto& [index, writer] : writers_) writer->finish();
}

PacketPtr OtherTracks::read() {
  PacketPtr packet = demuxer_->read();
  while (packet != nullptr && !writers_.contains(packet->stream_index)) packet = demuxer_->read();
  if (packet == nullptr) return nullptr;
  const AVRational timeBase = demuxer_->streams()[packet->stream_index]->time_base;
  shiftTimes(*packet, -av_rescale_q(origin_, kMicroseconds, timeBase));
  return packet;
}

}  // namespace xbin::cli::videos
