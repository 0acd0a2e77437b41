// This file counts each stream's packets, and looks for the signs of a file that is cut short.
#include "videos/reading/packet_stats.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <stdexcept>
#include <string_view>

#include "videos/reading/decoder.hpp"

namespace xbin::cli::videos {
namespace {

FrameIntervals frameIntervalsOf(std::vector<double> times, double end) {
  if (times.size() < 2) return {};
  std::sort(times.begin(), times.end());
  FrameIntervals intervals = {.mean = (times.back() - times.front()) /
                                      static_cast<double>(times.size() - 1)};
  std::vector<double> gaps;
  for (std::size_t i = 1; i < times.size(); ++i) {
    gaps.push_back(times[i] - times[i - 1]);
    const double expected = times.front() + static_cast<double>(i) * intervals.mean;
    if (std::abs(times[i] - expected) > 0.2 * intervals.mean) intervals.even = false;
  }
  std::sort(gaps.begin(), gaps.end());

  intervals.median = gaps[gaps.size() / 2];
  intervals.longest = std::max(gaps.back(), end - times.back());
  return intervals;
}

bool mentionsLocation(const AVPacket& packet) {
  const std::string_view text(reinterpret_cast<const char*>(packet.data), packet.size);
  const auto has = [&](const char* word) { return text.find(word) != std::string_view::npos; };
  return (has("GPS") || has("latitude") || has("$GPRMC") || has("$GNRMC")) &&
         text.find_first_of("0123456789") != std::string_view::npos;
}

/// This class collects the statistics of one stream from its packets.
class StreamStatsCollector {
 public:
  void add(AVStream& stream, const AVPacket& packet) {
    lastPacketIsTruncated = (packet.flags & AV_PKT_FLAG_CORRUPT) != 0;
    if ((packet.flags & AV_PKT_FLAG_DISCARD) != 0) {
      stats_.edited = true;
      return;
    }
    const std::int64_t stamp = packet.pts != AV_NOPTS_VALUE ? packet.pts : packet.dts;
    const double time = stamp != AV_NOPTS_VALUE ? toSeconds(stamp, stream.time_base) : stats_.end;
    if (stats_.packets++ == 0) stats_.start = stats_.end = time;
    if (std::abs(time - stats_.end) > 0.02) stats_.edited = true;
    stats_.start = std::min(stats_.start, time);
    stats_.end = std::max(stats_.end, time + toSeconds(packet.duration, stream.time_base));
    stats_.bytes += packet.size;
    stats_.largestPacket = std::max(stats_.largestPacket, packet.size);

    const AVMediaType type = stream.codecpar->codec_type;
    if (type == AVMEDIA_TYPE_VIDEO) {
      times_.push_back(time);
      stats_.bytesInSecond[std::llround(std::floor(time))] += packet.size;
    } else if (type == AVMEDIA_TYPE_AUDIO) {
      completeParameters(stream, packet);
    } else if (type == AVMEDIA_TYPE_SUBTITLE && mentionsLocation(packet)) {
      ++locations_;
    }
  }

  StreamStats finish() {
    stats_.intervals = frameIntervalsOf(std::move(times_), stats_.end);
    // A film's dialogue may mention GPS too, but not in over a quarter of its subtitles.
    stats_.tellsLocation = 4 * locations_ > stats_.packets;
    return std::move(stats_);
  }

  bool lastPacketIsTruncated = false;

 private:
  void completeParameters(AVStream& stream, const AVPacket& packet) const {
    constexpr int kMostTries = 16;
    const bool known =
        stream.codecpar->sample_rate > 0 && stream.codecpar->ch_layout.nb_channels > 0;
    if (known || stats_.packets > kMostTries || decoderOf(stream) == nullptr) return;
    const CodecPtr decoder = openDecoder(stream, 1);
    decode(*decoder, &packet,
           [&](FramePtr) { avcodec_parameters_from_context(stream.codecpar, decoder.get()); });
    takeLoggedErrors();
  }

  StreamStats stats_;
  std::vector<double> times_;
  std::int64_t locations_ = 0;
};

/// Returns whether an MP4's index points past the end of the file, or is missing for a track that
/// has a length.
bool indexShowsCut(AVStream& stream, std::int64_t fileSize) {
  const AVIndexEntry* last =
      avformat_index_get_entry(&stream, avformat_index_get_entries_count(&stream) - 1);
  if (last != nullptr) return last->pos + last->size > fileSize;
  const AVMediaType type = stream.codecpar->codec_type;
  const bool isEssential = type == AVMEDIA_TYPE_AUDIO || isVideoTrack(stream);
  // A track that a trim has emptied begins where it ends.
  return isEssential && stream.duration > std::max<std::int64_t>(stream.start_time, 0);
}

/// Returns whether all tracks of a fragmented MP4 end over a second before the length that its
/// header states. Only a file with sound can be judged so, since a last frame may stay for any
/// time.
bool lacksFragments(std::span<AVStream* const> streams) {
  bool hasSound = false;
  for (AVStream* stream : streams) {
    const bool isSound = stream->codecpar->codec_type == AVMEDIA_TYPE_AUDIO;
    const int count = avformat_index_get_entries_count(stream);
    if (count == 0 || !(isSound || isVideoTrack(*stream))) continue;
    // Only the packets outside of fragments are counted in the header.
    const bool isFragmented = stream->nb_frames == 0;
    const double last =
        toSeconds(avformat_index_get_entry(stream, count - 1)->timestamp, stream->time_base);
    if (!isFragmented || last + 1 > toSeconds(stream->duration, stream->time_base)) return false;
    hasSound = hasSound || isSound;
  }
  return hasSound;
}

/// These are the byte offsets of the last packet in the file.
struct LastPacket {
  std::int64_t begin = 0;
  std::int64_t end = 0;
};

/// Returns whether the format's end mark lies right after the last packet, or at the end of the
/// file with only padding after it.
bool hasEndMark(AVIOContext& file, const LastPacket& last, std::string_view mark) {
  const auto bytesAt = [&](std::int64_t place, int count) {
    std::string bytes(count, '\0');
    avio_seek(&file, std::max<std::int64_t>(place, 0), SEEK_SET);
    bytes.resize(
        std::max(avio_read(&file, reinterpret_cast<std::uint8_t*>(bytes.data()), count), 0));
    return bytes;
  };
  constexpr int kMostPadding = 4096;
  std::string tail = bytesAt(avio_size(&file) - kMostPadding, kMostPadding);
  tail.erase(tail.find_last_not_of(std::string_view("\0\r\n ", 4)) + 1);
  return tail.ends_with(mark) ||
         bytesAt(last.end - 2, 2 * static_cast<int>(mark.size()) + 2).find(mark) !=
             std::string::npos;
}

/// Returns whether the file is cut short. Most demuxers report no error for that, so each format is
/// checked for a sign of its own.
bool showsMissingEnd(const Demuxer& demuxer, const LastPacket& last) {
  AVFormatContext& context = demuxer.context();
  const std::int64_t size = avio_size(context.pb);
  const auto anyStream = [&](auto test) {
    return std::any_of(demuxer.streams().begin(), demuxer.streams().end(), test);
  };
  if (demuxer.isFormat("mov")) {
    return anyStream([&](AVStream* stream) { return indexShowsCut(*stream, size); }) ||
           lacksFragments(demuxer.streams());
  }
  if (demuxer.isFormat("flv")) {
    const AVDictionaryEntry* stated = av_dict_get(context.metadata, "filesize", nullptr, 0);
    return stated != nullptr && std::strtoll(stated->value, nullptr, 10) > size;
  }
  if (demuxer.isFormat("avi")) {
    // The demuxer shortens the duration in proportion to the missing bytes, so it falls below the
    // header's count of frames. An AVI that was written to a pipe has kUnknownCount in place of
    // that count.
    constexpr std::int64_t kUnknownCount = 1 << 30;
    return anyStream([](const AVStream* stream) {
      return stream->codecpar->codec_type == AVMEDIA_TYPE_VIDEO &&
             stream->nb_frames < kUnknownCount && stream->duration != AV_NOPTS_VALUE &&
             stream->duration < stream->nb_frames;
    });
  }
  if (demuxer.isFormat("mpegts")) {
    std::int64_t unit = 0;
    av_opt_get_int(&context, "ts_packetsize", AV_OPT_SEARCH_CHILDREN, &unit);
    return unit > 0 && size % unit != 0 && (size - last.begin) % unit != 0;
  }
  if (demuxer.isFormat("yuv4mpegpipe")) return last.end < size;
  if (demuxer.isFormat("gif")) return !hasEndMark(*context.pb, last, std::string_view("\0;", 2));
  if (demuxer.isFormat("apng")) return !hasEndMark(*context.pb, last, "IEND");
  return false;
}

}  // namespace

PacketStats scanPackets(Demuxer& demuxer) {
  PacketStats stats;
  std::vector<StreamStatsCollector> collectors;
  LastPacket last;
  // Matroska's demuxer skips what it cannot read, and reports that only in the log, with a
  // hexadecimal number.
  const bool skipsSilently = demuxer.isFormat("matroska");
  for (bool more = true; more;) {
    const PacketPtr packet = demuxer.read();
    const std::string errors = takeLoggedErrors();
    if (errors.find("ended prematurely") != std::string::npos) throw std::runtime_error(kCutShort);
    collectors.resize(demuxer.streams().size());
    more = packet != nullptr;
    if (!more) continue;
    if (skipsSilently && errors.find("0x") != std::string::npos) stats.damaged = true;
    if (packet->pos >= 0) last = {packet->pos, packet->pos + packet->size};
    collectors[packet->stream_index].add(*demuxer.streams()[packet->stream_index], *packet);
  }
  for (StreamStatsCollector& collector : collectors) {
    if (collector.lastPacketIsTruncated) throw std::runtime_error(kCutShort);
    stats.streams.push_back(collector.finish());
  }
  if (showsMissingEnd(demuxer, last)) throw std::runtime_error(kCutShort);
  return stats;
}

}  // namespace xbin::cli::videos
