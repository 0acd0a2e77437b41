// This file chooses the video track of an input, and finds its frame rate, orientation and colours.
#include "videos/reading/source.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <tuple>

#include "colours/png_colours.hpp"
#include "videos/pixels/alpha.hpp"
#include "videos/pixels/converter.hpp"
#include "videos/reading/frame_reader.hpp"

namespace xbin::cli::videos {
namespace {

/// Returns the default video track, unless that is only a still or a small preview of another.
const AVStream* mainVideo(const Demuxer& demuxer, const PacketStats& stats) {
  std::vector<const AVStream*> videos;
  for (const AVStream* stream : demuxer.streams()) {
    if (isVideoTrack(*stream) && stats.streams[stream->index].packets > 0) videos.push_back(stream);
  }
  if (videos.empty()) throw std::runtime_error("It holds no picture or video.");

  const auto frames = [&](const AVStream* stream) { return stats.streams[stream->index].packets; };
  const auto pixels = [](const AVStream* stream) {
    return std::int64_t{stream->codecpar->width} * stream->codecpar->height;
  };
  const auto rank = [&](const AVStream* stream) {
    const bool isPreview = std::any_of(videos.begin(), videos.end(), [&](const AVStream* other) {
      if (frames(stream) == 1) return frames(other) > 1;
      return 4 * frames(stream) < frames(other) && pixels(stream) < pixels(other);
    });
    return std::tuple(!isPreview, stream->disposition & AV_DISPOSITION_DEFAULT, pixels(stream));
  };
  return *std::max_element(videos.begin(), videos.end(),
                           [&](const AVStream* a, const AVStream* b) { return rank(a) < rank(b); });
}

/// Returns an animated AVIF's alpha track, or null. The demuxer does not say what a track is for,
/// so this looks for a grey track with the video's size and number of frames.
const AVStream* alphaTrack(const Demuxer& demuxer, const PacketStats& stats,
                           const AVStream& video) {
  const AVDictionaryEntry* brands =
      av_dict_get(demuxer.context().metadata, "compatible_brands", nullptr, 0);
  if (brands == nullptr || std::strstr(brands->value, "avis") == nullptr) return nullptr;
  const auto found = std::ranges::find_if(demuxer.streams(), [&](const AVStream* stream) {
    const AVCodecParameters& picture = *stream->codecpar;
    return stream != &video && isVideoTrack(*stream) && picture.format != AV_PIX_FMT_NONE &&
           traitsOf(static_cast<AVPixelFormat>(picture.format)).family == Family::Grey &&
           picture.width == video.codecpar->width && picture.height == video.codecpar->height &&
           stats.streams[stream->index].packets == stats.streams[video.index].packets;
  });
  return found == demuxer.streams().end() ? nullptr : *found;
}

/// Returns the frame rate that the file states, or the measured one if the timestamps contradict
/// that.
AVRational usualFrameRate(const Demuxer& demuxer, int index, const StreamStats& stats) {
  const AVRational stated =
      av_guess_frame_rate(&demuxer.context(), demuxer.streams()[index], nullptr);
  const bool isStated = stated.num > 0 && stated.den > 0;
  const FrameIntervals& intervals = stats.intervals;
  const double period = intervals.even || intervals.median <= 0 ? intervals.mean : intervals.median;
  if (period <= 0) return isStated ? stated : AVRational{25, 1};
  // If the frames are evenly spaced, the stated rate may drift by at most 0.2 frames over the whole
  // video. Otherwise it may be 10 % off.
  const double tolerance = intervals.even ? 0.2 / static_cast<double>(stats.packets) : 0.1;
  if (isStated && std::abs(av_q2d(stated) * period - 1) < tolerance) return stated;
  return av_d2q(1 / period, 1'000'000);
}

}  // namespace

Source::Source(std::filesystem::path file)
    : path(std::move(file)),
      header(path),
      stats(scanPackets(header)),
      video(mainVideo(header, stats)),
      alpha(alphaTrack(header, stats, *video)),
      rate(usualFrameRate(header, video->index, statsOf(*video))) {
  first = FrameReader(*this, 1).next();
  format = formatOf(*first);
  pixelAspect =
      av_guess_sample_aspect_ratio(&header.context(), header.streams()[video->index], first.get());
  const bool knowsColours =
      first->color_primaries != AVCOL_PRI_UNSPECIFIED && first->color_trc != AVCOL_TRC_UNSPECIFIED;
  if (header.isFormat("apng") && !knowsColours) pngColours = coloursOfPng(path);

  // The display matrix moves the stored pixel (x, y) to (a x + c y, b x + d y).
  std::array<std::int32_t, 9> matrix = {};
  if (displayMatrix().size() < sizeof(matrix)) return;
  std::memcpy(matrix.data(), displayMatrix().data(), sizeof(matrix));
  const double a = matrix[0], b = matrix[1], c = matrix[3], d = matrix[4];
  const bool transposes = std::abs(b) > std::abs(a);
  orientation = {transposes, (transposes ? c : a) < 0, (transposes ? b : d) < 0};
  isTilted = std::min(std::abs(a), std::abs(b)) > 0.01 * std::hypot(a, b);
}

double Source::start() const {
  double start = toSeconds(first->pts, video->time_base);
  for (const AVStream* stream : header.streams()) {
    if (stream->codecpar->codec_type == AVMEDIA_TYPE_AUDIO && statsOf(*stream).packets > 0)
      start = std::min(start, statsOf(*stream).start);
  }
  return start;
}

Bytes Source::sideData(AVPacketSideDataType ofStream, AVFrameSideDataType ofFrame) const {
  const Bytes bytes = sideDataOf(*video, ofStream);
  return bytes.empty() ? sideDataOf(*first, ofFrame) : bytes;
}

Bytes Source::displayMatrix() const {
  return sideData(AV_PKT_DATA_DISPLAYMATRIX, AV_FRAME_DATA_DISPLAYMATRIX);
}

Bytes Source::colourProfile() const {
  if (!pngColours.profile.empty()) return pngColours.profile;
  return sideData(AV_PKT_DATA_ICC_PROFILE, AV_FRAME_DATA_ICC_PROFILE);
}

Bytes Source::masteringDisplay() const {
  return sideData(AV_PKT_DATA_MASTERING_DISPLAY_METADATA, AV_FRAME_DATA_MASTERING_DISPLAY_METADATA);
}

Bytes Source::contentLightLevel() const {
  return sideData(AV_PKT_DATA_CONTENT_LIGHT_LEVEL, AV_FRAME_DATA_CONTENT_LIGHT_LEVEL);
}

Fields Source::fieldsOfFrame(const AVFrame& frame) const {
  // The decoders of PNG and GIF set the interlaced flag for a file that stores its rows in several
  // passes. Such a file has no fields.
  if (header.isFormat("apng,gif") || video->codecpar->codec_id == AV_CODEC_ID_PNG)
    return Fields::Progressive;
  if (fieldsOf(frame) != Fields::Progressive || fieldsOf(*first) != Fields::Progressive)
    return fieldsOf(frame);
  const AVFieldOrder order = video->codecpar->field_order;
  if (order == AV_FIELD_TT || order == AV_FIELD_TB) return Fields::TopFirst;
  return order == AV_FIELD_BB || order == AV_FIELD_BT ? Fields::BottomFirst : Fields::Progressive;
}

bool Source::isTransparent() const {
  if (!transparent_) {
    bool found = false;
    if (traitsOf(format.pixels).alpha) {
      FrameReader reader(*this, 0);
      Converter converter(coreFormatFor(format, /*needsAlpha=*/true));
      for (FramePtr frame; !found && (frame = reader.next()) != nullptr;)
        found = !isOpaque(coreFrameOf(*converter.convert(std::move(frame))));
    }
    transparent_ = found;
  }
  return *transparent_;
}

int Source::plays() const {
  if (!header.isFormat("apng,gif")) return 0;
  // The demuxers do not report the number of loops, but they can play them, so the packets are
  // counted. More than kMostPlays counts as for ever.
  constexpr int kMostPlays = 20;
  const std::int64_t frames = statsOf(*video).packets;
  Demuxer looping(path, Demuxer::Loops::Played);
  std::int64_t count = 0;
  while (const PacketPtr packet = looping.read()) {
    if (packet->size > 0 && ++count > kMostPlays * frames) return 0;
  }
  return static_cast<int>((count + frames / 2) / frames);
}

}  // namespace xbin::cli::videos
