// This file opens an input for FFmpeg's demuxers, refuses playlists and pictures that are too
// large, and removes jumps from timestamps.
#include "videos/reading/demuxer.hpp"

#include <algorithm>
#include <stdexcept>
#include <string_view>
#include <vector>

extern "C" {
#include <libavutil/avstring.h>
}

namespace xbin::cli::videos {
namespace {

constexpr const char* kUnreadable = "It cannot be read";

/// This list only serves to give playlists a clear message. The safeguard is in readHeader(), which
/// lets no demuxer open anything.
constexpr const char* kPlaylistFormats = "concat,dash,hls,imf,sdp,vobsub";
/// These formats are refused, since FFmpeg would render a file such as "notes.txt" as a video of a
/// terminal.
constexpr const char* kTextFormats = "adf,bin,idf,tty";

FilePtr openForReading(const std::filesystem::path& path) {
  captureLog();
  AVIOContext* file = nullptr;
  check(avio_open(&file, ("file:" + path.string()).c_str(), AVIO_FLAG_READ), kUnreadable);
  return FilePtr(file);
}

/// Returns the name that the demuxers are told. It keeps only the real name's ending, so that the
/// rest cannot be taken for a pattern of file names.
std::string plainName(const std::filesystem::path& path) {
  const std::string ending = path.extension().string();
  return ending.find_first_of("%*?[{:") == std::string::npos ? "input" + ending : "input";
}

const AVInputFormat* formatOfFile(AVIOContext& file, const std::string& name) {
  const AVInputFormat* format = nullptr;
  // A score of 1 or less means that only the name's ending matched.
  if (av_probe_input_buffer2(&file, &format, name.c_str(), nullptr, 0, 0) <= 1) return nullptr;
  return av_match_name(format->name, kTextFormats) != 0 ? nullptr : format;
}

[[noreturn]] void refuseSize() {
  throw std::runtime_error("Its picture is too large: the limit for video is 250 megapixels.");
}

void refuseLargePictures(std::span<AVStream* const> streams) {
  for (const AVStream* stream : streams) {
    if (std::int64_t{stream->codecpar->width} * stream->codecpar->height > kMostVideoPixels)
      refuseSize();
  }
}

/// Decodes the first packets, to learn what the header does not say.
int findStreamInfo(AVFormatContext& context) {
  std::vector<AVDictionary*> options(context.nb_streams);
  for (AVDictionary*& each : options) av_dict_set_int(&each, "max_pixels", kMostVideoPixels, 0);
  const int result = avformat_find_stream_info(&context, options.data());
  for (AVDictionary*& each : options) av_dict_free(&each);
  return result;
}

void checkHeader(int result) {
  const std::string errors = takeLoggedErrors();
  if (result < 0) refuseLoggedSize(errors);
  if (result == AVERROR_INVALIDDATA || result == AVERROR_EOF || result == AVERROR(EIO) ||
      result == -1)
    throw std::runtime_error("It is cut short or damaged.");
  check(result, kUnreadable);
  if (errors.find("ended prematurely") != std::string::npos) throw std::runtime_error(kCutShort);
}

int readHeader(AVIOContext& file, const std::string& name, const AVInputFormat& format,
               Demuxer::Loops loops, InputPtr& input) {
  AVFormatContext* context = allocated(avformat_alloc_context());
  context->pb = &file;
  // A demuxer opens further files either through io_open or under the whitelist of protocols. Both
  // ways are closed here.
  context->io_open = [](AVFormatContext*, AVIOContext**, const char*, int, AVDictionary**) {
    return AVERROR(EPERM);
  };
  AVDictionary* options = nullptr;
  av_dict_set(&options, "protocol_whitelist", "none", 0);
  av_dict_set_int(&options, "ignore_loop", loops == Demuxer::Loops::Ignored, 0);
  // This exposes the size that an FLV states for itself as a tag, by which scanPackets() detects a
  // missing end.
  av_dict_set_int(&options, "flv_full_metadata", 1, 0);
  takeLoggedErrors();
  const int result = avformat_open_input(&context, name.c_str(), &format, &options);
  av_dict_free(&options);
  input.reset(context);
  return result;
}

}  // namespace

Content contentOf(const std::filesystem::path& path) {
  const FilePtr file = openForReading(path);
  const std::string name = plainName(path);
  const AVInputFormat* format = formatOfFile(*file, name);
  if (format == nullptr) return Content::Unknown;
  const std::string_view kind = format->name;
  if (kind.ends_with("_pipe") || kind.starts_with("image2") || kind == "ico") return Content::Still;

  // A playlist, or a video with a damaged header, gets its own message when it is opened.
  InputPtr input;
  if (av_match_name(format->name, kPlaylistFormats) != 0 ||
      readHeader(*file, name, *format, Demuxer::Loops::Ignored, input) < 0)
    return Content::Video;
  const bool mayHaveVideo =
      (input->ctx_flags & AVFMTCTX_NOHEADER) != 0 ||
      std::any_of(input->streams, input->streams + input->nb_streams,
                  [](const AVStream* stream) { return isVideoTrack(*stream); });
  return mayHaveVideo ? Content::Video : Content::Unknown;
}

bool isVideoTrack(const AVStream& stream) {
  return stream.codecpar->codec_type == AVMEDIA_TYPE_VIDEO &&
         (stream.disposition & AV_DISPOSITION_ATTACHED_PIC) == 0;
}

void refuseLoggedSize(const std::string& errors) {
  // FFmpeg logs "Picture size WxH" for any invalid size. A width of 0 is damage, and not a large
  // picture.
  const std::size_t at = errors.find("Picture size ");
  if (at != std::string::npos && errors.find("Picture size 0x", at) != at) refuseSize();
}

Demuxer::Demuxer(const std::filesystem::path& path, Loops loops) : file_(openForReading(path)) {
  if (avio_size(file_.get()) == 0) throw std::runtime_error("It is empty.");
  const std::string name = plainName(path);
  const AVInputFormat* format = formatOfFile(*file_, name);
  if (format == nullptr) throw std::runtime_error("It is no picture or video of a known format.");
  if (av_match_name(format->name, kPlaylistFormats) != 0)
    throw std::runtime_error("It is a playlist, and holds no video itself.");

  checkHeader(readHeader(*file_, name, *format, loops, context_));
  refuseLargePictures(streams());
  // Reading ahead to the end of a short animation would upset the count of its loops.
  if (loops == Loops::Played) return;
  const int found = findStreamInfo(*context_);
  refuseLargePictures(streams());
  checkHeader(found);
}

bool Demuxer::isFormat(const char* names) const {
  return av_match_list(context_->iformat->name, names, ',') > 0;
}

bool Demuxer::clockMayJump() const { return (context_->iformat->flags & AVFMT_TS_DISCONT) != 0; }

void Demuxer::skip(AVStream& stream) {
  // Nothing is skipped if the clock may jump. The video and the sound are read by separate
  // demuxers, which shift their timestamps alike only if both see all packets.
  if (!clockMayJump()) stream.discard = AVDISCARD_ALL;
}

PacketPtr Demuxer::read() {
  PacketPtr packet = newPacket();
  int result = 0;
  do {
    result = av_read_frame(context_.get(), packet.get());
  } while (result == AVERROR(EAGAIN) && avio_feof(file_.get()) == 0);
  check(file_->error, kUnreadable);
  if (result == AVERROR_EOF) return nullptr;
  if (result < 0 && result != AVERROR(ENOMEM)) {
    const bool atEnd = avio_feof(file_.get()) != 0;
    // Some of the older demuxers report every end of a file as this error.
    if (atEnd && (result == AVERROR(EIO) || result == AVERROR(EAGAIN))) return nullptr;
    throw std::runtime_error(atEnd ? kCutShort : "It is cut short or damaged.");
  }
  check(result, kUnreadable);
  if (clockMayJump()) bridgeJump(*packet);
  return packet;
}

/// Shifts the packet's timestamps to undo jumps of the clock. A packet of video or sound has jumped
/// if it lies over 0.5 s before where its stream expects it, or over 10 s after where the file
/// does.
void Demuxer::bridgeJump(AVPacket& packet) {
  const AVStream& stream = *streams()[packet.stream_index];
  const AVMediaType type = stream.codecpar->codec_type;
  Clock& clock = streamClocks_[packet.stream_index];

  if ((type != AVMEDIA_TYPE_VIDEO && type != AVMEDIA_TYPE_AUDIO) || clock.next == AV_NOPTS_VALUE)
    clock.offset = fileClock_.offset;
  if ((type == AVMEDIA_TYPE_VIDEO || type == AVMEDIA_TYPE_AUDIO) && packet.dts != AV_NOPTS_VALUE) {
    const std::int64_t time = av_rescale_q(packet.dts, stream.time_base, kMicroseconds);
    const auto jumpsWith = [&](std::int64_t offset) {
      return clock.next != AV_NOPTS_VALUE && (time + offset < clock.next - AV_TIME_BASE / 2 ||
                                              time + offset > fileClock_.next + 10 * AV_TIME_BASE);
    };
    if (jumpsWith(clock.offset)) {
      // The first stream to jump sets the offset for all, which keeps them in sync.
      if (jumpsWith(fileClock_.offset)) fileClock_.offset = fileClock_.next - time;
      clock.offset = fileClock_.offset;
    }
    clock.next =
        time + clock.offset + av_rescale_q(packet.duration, stream.time_base, kMicroseconds);
    fileClock_.next = std::max(fileClock_.next, clock.next);
  }
  shiftTimes(packet, av_rescale_q(clock.offset, kMicroseconds, stream.time_base));
}

}  // namespace xbin::cli::videos
