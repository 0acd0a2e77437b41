// This file holds the settings of each video encoder. The lossy ones aim at a high, constant
// quality, but may use only a little more bitrate than the input did. All bitrates here are in bits
// per second.
#include "videos/writing/encoder_settings.hpp"

#include <algorithm>
#include <cmath>

#include "videos/writing/encoding.hpp"

extern "C" {
#include <libavutil/mastering_display_metadata.h>
}

namespace xbin::cli::videos {
namespace {

/// The input's bitrate is averaged over this many seconds.
constexpr int kWindowSeconds = 4;

const StreamStats& videoStatsOf(const Source& source) { return source.statsOf(*source.video); }

double secondsOf(const Source& source) {
  return std::max(videoStatsOf(source).seconds(), av_q2d(av_inv_q(source.rate)));
}

double meanBitrate(const Source& source) {
  return 8.0 * static_cast<double>(videoStatsOf(source).bytes) / secondsOf(source);
}

double bitrateAround(const Source& source, double seconds) {
  const StreamStats& stats = videoStatsOf(source);
  if (stats.seconds() <= kWindowSeconds) return meanBitrate(source);
  const double begin = std::floor(std::clamp(seconds - 1, stats.start, stats.end - kWindowSeconds));
  double bits = 0;
  for (auto each = stats.bytesInSecond.lower_bound(std::llround(begin));
       each != stats.bytesInSecond.end() &&
       static_cast<double>(each->first) < begin + kWindowSeconds;
       ++each)
    bits += 8.0 * static_cast<double>(each->second);
  return bits / kWindowSeconds;
}

double peakBitrate(const Source& source) {
  double peak = meanBitrate(source);
  for (const auto& [second, bytes] : videoStatsOf(source).bytesInSecond)
    peak = std::max(peak, bitrateAround(source, static_cast<double>(second)));
  return peak;
}

/// Returns the bitrate at which a key frame can be as large as the input's largest packet. libvpx
/// gives its first key frame the bits of about 25 frames. A still scene needs this bitrate for that
/// one frame, and does not use it up afterwards.
double bitrateForKeyFrame(const Source& source) {
  return 8.0 * videoStatsOf(source).largestPacket * av_q2d(source.rate) / 25;
}

/// Returns the bitrate that the encoder may use where the input has the bitrate `rate`. H.264 gets
/// more if the input has a newer codec, which is more efficient.
std::int64_t allowedBitrate(const AVCodecContext& encoder, const Source& source, double rate) {
  const AVCodecID from = source.video->codecpar->codec_id;
  const bool isNewer =
      from == AV_CODEC_ID_HEVC || from == AV_CODEC_ID_VP9 || from == AV_CODEC_ID_AV1;
  const double factor = isNewer && encoder.codec_id == AV_CODEC_ID_H264 ? 1.6 : 1.2;
  // At one bit per pixel, the quality setting alone decides the size. A higher limit would only
  // raise the codec level that players must support.
  const double ample = std::max(2e6, av_q2d(source.rate) * encoder.width * encoder.height);
  return std::llround(std::clamp(factor * rate, 1e5, std::min(ample, 8e8)));
}

void limitBitrate(AVCodecContext& encoder, const Source& source) {
  encoder.rc_max_rate = allowedBitrate(encoder, source, peakBitrate(source));
  // The rate control's buffer starts full, which adds its size to the output, so a short clip gets
  // a small one. It must still hold a key frame.
  const double rate = static_cast<double>(encoder.rc_max_rate);
  const double size = std::max(rate * std::clamp(secondsOf(source) / 5, 0.2, 2.0),
                               std::min(24.0 * videoStatsOf(source).largestPacket, 20 * rate));
  encoder.rc_buffer_size = static_cast<int>(std::clamp(size, 1e5, 8e8));
}

/// Returns the HDR mastering display as the parameter `name` in the syntax of x264 and x265, or an
/// empty string if the input has none.
std::string masteringText(const Source& source, const std::string& name) {
  if (source.masteringDisplay().empty()) return "";
  const auto& display =
      *reinterpret_cast<const AVMasteringDisplayMetadata*>(source.masteringDisplay().data());
  if (display.has_primaries == 0 || display.has_luminance == 0) return "";
  const auto pair = [](AVRational first, AVRational second, double unit) {
    return "(" + std::to_string(std::llround(av_q2d(first) * unit)) + "," +
           std::to_string(std::llround(av_q2d(second) * unit)) + ")";
  };
  const auto point = [&](const AVRational* xy) { return pair(xy[0], xy[1], 50'000); };
  return ":" + name + "=G" + point(display.display_primaries[1]) + "B" +
         point(display.display_primaries[2]) + "R" + point(display.display_primaries[0]) + "WP" +
         point(display.white_point) + "L" +
         pair(display.max_luminance, display.min_luminance, 10'000);
}

std::string lightLevelText(const Source& source, const std::string& name) {
  if (source.contentLightLevel().empty()) return "";
  const auto& level =
      *reinterpret_cast<const AVContentLightMetadata*>(source.contentLightLevel().data());
  return ":" + name + "=" + std::to_string(level.MaxCLL) + "," + std::to_string(level.MaxFALL);
}

/// Returns the input's own ProRes profile, or else the smallest one that has about the input's bits
/// per pixel. Any format but 4:2:2 needs at least the profile 4444 (Full).
int proResProfile(const AVCodecContext& encoder, const Source& source) {
  enum Profile { Proxy, Light, Standard, High, Full };
  const AVCodecParameters& input = *source.video->codecpar;
  const int own = input.codec_id == AV_CODEC_ID_PRORES ? input.profile : -1;
  if (encoder.pix_fmt != AV_PIX_FMT_YUV422P10) return std::max<int>(own, Full);
  if (own >= 0) return own;
  const double bits = meanBitrate(source) / av_q2d(source.rate) / encoder.width / encoder.height;
  return bits < 0.9 ? Proxy : bits < 1.7 ? Light : bits < 2.6 ? Standard : High;
}

void tune(AVCodecContext& encoder, const Source& source, const Plan& plan) {
  const auto set = [&](const char* name, const std::string& value) {
    check(av_opt_set(&encoder, name, value.c_str(), AV_OPT_SEARCH_CHILDREN), kUnencodable);
  };

  // B-frames are used only where they do no harm. An AVI has no timestamps for reordered frames,
  // and with long gaps between frames they make an MP4's length wrong.
  const FrameIntervals& intervals = videoStatsOf(source).intervals;
  const bool reorders =
      plan.container->holdsMetadata() && intervals.longest < 2.5 * intervals.median;

  switch (encoder.codec_id) {
    case AV_CODEC_ID_H264:
      set("preset", "veryfast");
      set("crf", "16");
      set("x264-params", std::string(reorders ? "bframes=3" : "bframes=0") +
                             masteringText(source, "mastering-display") +
                             lightLevelText(source, "cll"));
      limitBitrate(encoder, source);
      break;
    case AV_CODEC_ID_HEVC:
      set("preset", "superfast");
      set("crf", "18");
      set("x265-params",
          std::string("log-level=none") + (reorders ? "" : ":bframes=0") +
              (encoder.thread_count > 0 ? ":pools=" + std::to_string(encoder.thread_count) : "") +
              masteringText(source, "master-display") + lightLevelText(source, "max-cll"));
      // x265 gets its threads through "pools". It would take thread_count for the number of frames
      // to encode at once, which may be at most 16.
      encoder.thread_count = 0;
      limitBitrate(encoder, source);
      // Apple's players need the tag hvc1.
      if (plan.container->isQuickTime()) encoder.codec_tag = MKTAG('h', 'v', 'c', '1');
      break;
    case AV_CODEC_ID_VP9:
      // The deadline "good" takes three times as long, for about the same quality.
      set("deadline", "realtime");
      set("cpu-used", "5");
      set("row-mt", "1");
      encoder.qmin = 8;
      encoder.qmax = 45;
      tellFrameDuration(encoder);
      encoder.bit_rate = allowedBitrate(encoder, source,
                                        std::max(meanBitrate(source), bitrateForKeyFrame(source)));
      break;
    case AV_CODEC_ID_MJPEG:
      encoder.qmin = 1;
      encoder.flags |= AV_CODEC_FLAG_QSCALE;
      encoder.global_quality = 2 * FF_QP2LAMBDA;
      break;
    case AV_CODEC_ID_PRORES:
      set("profile", std::to_string(proResProfile(encoder, source)));
      break;
    case AV_CODEC_ID_FFV1:
      // Version 3 of FFV1 encodes slices on several threads, but a tiny picture cannot be cut into
      // slices.
      if (std::min(encoder.width, encoder.height) >= 16) encoder.level = 3;
      break;
    default:
      break;
  }
}

}  // namespace

CodecPtr openVideoEncoder(const Source& source, const Plan& plan, int threads, int flags) {
  const VideoPlan& video = plan.video;
  CodecPtr encoder(allocated(avcodec_alloc_context3(video.encoder)));
  encoder->width = video.encoded.width;
  encoder->height = video.encoded.height;
  encoder->pix_fmt = video.encoder->id == AV_CODEC_ID_GIF ? AV_PIX_FMT_PAL8 : video.encoded.pixels;
  encoder->color_range = video.encoded.range;
  encoder->colorspace = video.encoded.matrix;
  encoder->color_primaries = source.first->color_primaries;
  encoder->color_trc = source.first->color_trc;
  if (video.encoded.pixels == source.format.pixels && video.rotation == vision::Orientation())
    encoder->chroma_sample_location = source.first->chroma_location;
  const bool invertsAspect = video.rotation.transposes && source.pixelAspect.num > 0;
  encoder->sample_aspect_ratio = invertsAspect ? av_inv_q(source.pixelAspect) : source.pixelAspect;
  encoder->time_base = video.timeBase;
  encoder->framerate = source.rate;
  encoder->thread_count = threads;
  encoder->flags |= flags;

  encoder->field_order = AV_FIELD_PROGRESSIVE;
  if (video.fields != Fields::Progressive) {
    // TB and BT say that the two fields are interleaved in one coded frame. Only Motion JPEG codes
    // them separately, which TT and BB say.
    const bool isTopFirst = video.fields == Fields::TopFirst;
    encoder->field_order = isTopFirst ? AV_FIELD_TB : AV_FIELD_BT;
    if (video.encoder->id == AV_CODEC_ID_MJPEG) {
      encoder->field_order = isTopFirst ? AV_FIELD_TT : AV_FIELD_BB;
    } else {
      encoder->flags |= AV_CODEC_FLAG_INTERLACED_DCT;
    }
  }
  tune(*encoder, source, plan);
  takeLoggedErrors();
  check(avcodec_open2(encoder.get(), video.encoder, nullptr), kUnencodable);
  return encoder;
}

void followInputBitrate(AVCodecContext& encoder, const Source& source, double seconds) {
  // Only x264 takes a new limit while it runs. The other encoders keep the bitrate that they were
  // opened with.
  if (encoder.codec_id == AV_CODEC_ID_H264)
    encoder.rc_max_rate = allowedBitrate(encoder, source, bitrateAround(source, seconds));
}

}  // namespace xbin::cli::videos
