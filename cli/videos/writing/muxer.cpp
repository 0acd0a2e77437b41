// This file sets up one of FFmpeg's muxers, and keeps its queue short and its timestamps rising.
#include "videos/writing/muxer.hpp"

#include <algorithm>

namespace xbin::cli::videos {
namespace {

constexpr const char* kUnwritable = "The output cannot be written";

void setTags(AVDictionary*& dictionary, const Tags& tags) {
  for (const auto& [key, value] : tags)
    check(av_dict_set(&dictionary, key.c_str(), value.c_str(), 0), kUnwritable);
}

}  // namespace

bool Muxer::takes(const Container& container, const AVStream& stream) {
  Muxer trial(container);
  AVFormatContext& context = *trial.context_;
  if (avformat_query_codec(context.oformat, stream.codecpar->codec_id, FF_COMPLIANCE_UNOFFICIAL) ==
      0)
    return false;
  // Muxers refuse more codecs than that query admits, so a header is written into memory as a test.
  trial.addCopy(stream, {});
  check(avio_open_dyn_buf(&context.pb), kUnwritable);
  const bool taken = avformat_write_header(&context, nullptr) >= 0;
  std::uint8_t* bytes = nullptr;
  avio_close_dyn_buf(std::exchange(context.pb, nullptr), &bytes);
  av_free(bytes);
  takeLoggedErrors();
  return taken;
}

Muxer::Muxer(const Container& container) {
  AVFormatContext* context = nullptr;
  check(avformat_alloc_output_context2(&context, nullptr, container.muxer, nullptr), kUnwritable);
  context_.reset(context);
  // An MP4 takes FLAC, and the side data of stereo and spherical video, only with this setting.
  context_->strict_std_compliance = FF_COMPLIANCE_EXPERIMENTAL;
  // By default, all tracks would wait up to ten seconds for a subtitle that may never come.
  context_->max_interleave_delta = AV_TIME_BASE;
}

Muxer::Muxer(const Source& source, const Plan& plan, const std::filesystem::path& file)
    : Muxer(*plan.container) {
  // An MP4's muxer opens the file again by this name, to move its index to the front.
  context_->url = allocated(av_strdup(("file:" + file.string()).c_str()));
  check(avio_open(&context_->pb, context_->url, AVIO_FLAG_WRITE), kUnwritable);
  file_.reset(context_->pb);
  if (plan.container->isQuickTime())
    setOption("movflags",
              source.colourProfile().empty() ? "+faststart" : "+faststart+write_colr+prefer_icc");
  setTags(context_->metadata, plan.tags);
  addChapters(source, plan);
}

void Muxer::addChapters(const Source& source, const Plan& plan) {
  for (std::size_t i = 0; i < plan.chapterTitles.size(); ++i) {
    const AVChapter& old = *source.header.context().chapters[i];
    const std::int64_t origin = av_rescale_q(plan.origin, kMicroseconds, old.time_base);
    const std::size_t count = context_->nb_chapters + 1;
    context_->chapters = static_cast<AVChapter**>(
        allocated(av_realloc_array(context_->chapters, count, sizeof(AVChapter*))));
    auto* chapter = static_cast<AVChapter*>(allocated(av_mallocz(sizeof(AVChapter))));
    context_->chapters[context_->nb_chapters++] = chapter;
    chapter->id = static_cast<std::int64_t>(count);
    chapter->time_base = old.time_base;
    chapter->start = std::max(old.start, origin) - origin;
    chapter->end = std::max({old.start, old.end, origin}) - origin;
    setTags(chapter->metadata, {{"title", plan.chapterTitles[i]}});
  }
}

AVStream& Muxer::addStream(const AVStream& input, const Tags& tags) {
  AVStream& stream = *allocated(avformat_new_stream(context_.get(), nullptr));
  stream.disposition = input.disposition;
  setTags(stream.metadata, tags);
  lastTimes_.push_back(AV_NOPTS_VALUE);
  return stream;
}

AVStream& Muxer::addCopy(const AVStream& input, const Tags& tags) {
  AVStream& stream = addStream(input, tags);
  AVCodecParameters& parameters = *stream.codecpar;
  check(avcodec_parameters_copy(&parameters, input.codecpar), kUnwritable);
  parameters.codec_tag = 0;
  stream.time_base = input.time_base;
  return stream;
}

AVStream& Muxer::addEncoded(const AVStream& input, const Tags& tags,
                            const AVCodecContext& encoder) {
  AVStream& stream = addStream(input, tags);
  check(avcodec_parameters_from_context(stream.codecpar, &encoder), kUnwritable);
  stream.time_base = encoder.time_base;
  return stream;
}

int Muxer::encoderFlags() const {
  return (context_->oformat->flags & AVFMT_GLOBALHEADER) != 0 ? AV_CODEC_FLAG_GLOBAL_HEADER : 0;
}

void Muxer::setOption(const char* name, const std::string& value) {
  check(av_opt_set(context_->priv_data, name, value.c_str(), 0), kUnwritable);
}

void Muxer::writeHeader() { check(avformat_write_header(context_.get(), nullptr), kUnwritable); }

void Muxer::write(const AVStream& stream, AVPacket& packet, AVRational timeBase) {
  av_packet_rescale_ts(&packet, timeBase, stream.time_base);
  packet.stream_index = stream.index;
  packet.pos = -1;
  // Rounding, or an input's own fault, can repeat a time, which most muxers refuse.
  std::int64_t& last = lastTimes_[stream.index];
  if (packet.dts != AV_NOPTS_VALUE) {
    const int leastInterval = (context_->oformat->flags & AVFMT_TS_NONSTRICT) != 0 ? 0 : 1;
    if (last != AV_NOPTS_VALUE) packet.dts = std::max(packet.dts, last + leastInterval);
    packet.pts = std::max(packet.pts, packet.dts);
    last = packet.dts;
  }
  check(av_interleaved_write_frame(context_.get(), &packet), kUnwritable);

  // The muxer's queue is flushed regularly. It waits for the next packet of VP9 without a limit, so
  // it would hold all the sound after the last frame in memory.
  constexpr int kMostQueued = 1024;
  if (++packets_ % kMostQueued == 0)
    check(av_interleaved_write_frame(context_.get(), nullptr), kUnwritable);
}

void Muxer::finish() {
  check(av_write_trailer(context_.get()), kUnwritable);
  context_->pb = nullptr;
  check(avio_close(file_.release()), kUnwritable);
}

}  // namespace xbin::cli::videos
