// This file converts filtered frames to the encoder's format and time base, and encodes them.
#include "videos/writing/output.hpp"

#include <algorithm>

#include "videos/pixels/alpha.hpp"
#include "videos/pixels/padding.hpp"
#include "videos/writing/encoder_settings.hpp"
#include "videos/writing/encoding.hpp"

namespace xbin::cli::videos {
namespace {

/// Returns the filters that rotate the frames or make a GIF's palette, or an empty string if none
/// is needed.
std::string filtersFor(const VideoPlan& video) {
  std::string filters;
  if (video.rotation.transposes) filters += ",transpose=cclock_flip";
  if (video.rotation.mirrorsX) filters += ",hflip";
  // By itself, vflip only makes the strides negative, which not every encoder takes.
  if (video.rotation.mirrorsY) filters += ",vflip,copy";
  // Each frame gets its own palette, so colours stay exact where there are few.
  if (video.encoder->id == AV_CODEC_ID_GIF)
    filters += ",split[a][b];[a]palettegen=stats_mode=single[p];[b][p]paletteuse=new=1:dither=none";
  return filters.erase(0, 1);
}

PictureFormat formatBeforeFilters(const VideoPlan& video) {
  PictureFormat format = video.encoded;
  if (!video.rotation.transposes) return format;
  std::swap(format.width, format.height);
  // Chroma that is halved in one direction only cannot be transposed.
  const PixelTraits traits = traitsOf(format.pixels);
  if (traits.chromaShiftX != traits.chromaShiftY)
    format.pixels = traits.alpha ? AV_PIX_FMT_YUVA444P16 : AV_PIX_FMT_YUV444P16;
  return format;
}

}  // namespace

Output::Output(const Source& source, const Plan& plan, const std::filesystem::path& file,
               int threads)
    : source_(source),
      plan_(plan),
      muxer_(source, plan, file),
      encoder_(openVideoEncoder(source, plan, threads, muxer_.encoderFlags())),
      stream_(addVideoStream()),
      otherTracks_(source, plan, muxer_),
      beforeFilters_(formatBeforeFilters(plan.video)),
      afterFilters_(plan.video.encoded) {
  if (const std::string filters = filtersFor(plan.video); !filters.empty())
    filters_.emplace(filters, formatBeforeFilters(plan.video), plan.video.timeBase);
  if (plan.container->format == "apng") muxer_.setOption("plays", std::to_string(source.plays()));
  if (plan.container->format == "gif") {
    const int plays = source.plays();
    // The GIF muxer takes -1 for an animation that plays once.
    muxer_.setOption("loop", std::to_string(plays == 1 ? -1 : plays));
  }
  muxer_.writeHeader();
}

AVStream& Output::addVideoStream() {
  AVStream& stream = muxer_.addEncoded(*source_.video, plan_.video.tags, *encoder_);
  stream.disposition = AV_DISPOSITION_DEFAULT;
  stream.sample_aspect_ratio = encoder_->sample_aspect_ratio;
  // An AVI's muxer would use the average frame rate as its time base, in place of the plan's.
  if (plan_.container->timing != Timing::Counting) stream.avg_frame_rate = source_.rate;

  const auto keep = [&](AVPacketSideDataType type, Bytes bytes) {
    if (!bytes.empty()) addSideData(stream, type, bytes);
  };
  if (plan_.container->isQuickTime()) keep(AV_PKT_DATA_DISPLAYMATRIX, source_.displayMatrix());
  keep(AV_PKT_DATA_ICC_PROFILE, source_.colourProfile());
  keep(AV_PKT_DATA_MASTERING_DISPLAY_METADATA, source_.masteringDisplay());
  keep(AV_PKT_DATA_CONTENT_LIGHT_LEVEL, source_.contentLightLevel());
  for (const AVPacketSideDataType type : {AV_PKT_DATA_SPHERICAL, AV_PKT_DATA_STEREO3D})
    keep(type, sideDataOf(*source_.video, type));
  for (const AVPacketSideDataType type : kNewerSideData)
    keep(type, sideDataOf(*source_.video, type));
  return stream;
}

void Output::add(FramePtr frame) {
  const VideoPlan& video = plan_.video;
  if (traitsOf(video.filtered.pixels).alpha)
    (traitsOf(video.encoded.pixels).alpha ? clearInvisible : flattenOnBlack)(coreFrameOf(*frame));
  const PictureFormat padded = formatBeforeFilters(video);
  pad(*frame, padded.width, padded.height);

  const AVRational inputBase = source_.video->time_base;
  followInputBitrate(*encoder_, source_, toSeconds(frame->pts, inputBase));
  const std::int64_t time = frame->pts - av_rescale_q(plan_.origin, kMicroseconds, inputBase);
  const std::int64_t end = av_rescale_q(time + durationOf(*frame), inputBase, video.timeBase);
  frame->pts = lastTime_ = std::max(av_rescale_q(time, inputBase, video.timeBase), lastTime_ + 1);
  durations_[lastTime_] = lastDuration_ = std::max<std::int64_t>(end - lastTime_, 1);
  durationOf(*frame) = lastDuration_;

  frame = beforeFilters_.convert(std::move(frame));
  if (filters_) {
    filters_->add(std::move(frame), [this](FramePtr each) { encodeFiltered(std::move(each)); });
  } else {
    encodeFiltered(std::move(frame));
  }
}

void Output::finish() {
  if (filters_) filters_->add(nullptr, [this](FramePtr each) { encodeFiltered(std::move(each)); });
  if (plan_.container->timing == Timing::Delays) {
    // The muxer of an animation must be told the last frame's duration. A GIF's takes it in ticks
    // of its time base, and an animated PNG's in seconds.
    const AVRational unit =
        plan_.container->format == "gif" ? AVRational{1, 1} : encoder_->time_base;
    const double delay = std::min(toSeconds(lastDuration_, unit), 65535.0);
    muxer_.setOption("final_delay", std::to_string(delay));
  }
  encodeFrame(nullptr);
  otherTracks_.finish();
  muxer_.finish();
}

void Output::encodeFiltered(FramePtr frame) {
  if (frame->format != encoder_->pix_fmt) frame = afterFilters_.convert(std::move(frame));
  frame->color_range = encoder_->color_range;
  frame->colorspace = encoder_->colorspace;
  frame->color_primaries = encoder_->color_primaries;
  frame->color_trc = encoder_->color_trc;
  frame->sample_aspect_ratio = encoder_->sample_aspect_ratio;
  frame->quality = encoder_->global_quality;
  if (plan_.video.fields == Fields::Progressive) setFields(*frame, Fields::Progressive);
  // The encoders of PNG and JPEG take the profile from the frame.
  addSideData(*frame, AV_FRAME_DATA_ICC_PROFILE, source_.colourProfile());
  encodeFrame(frame.get());
}

void Output::encodeFrame(const AVFrame* frame) {
  encode(*encoder_, frame, [this](AVPacket& packet) {
    if (const auto entry = durations_.extract(packet.pts)) packet.duration = entry.mapped();
    otherTracks_.writeUntil(toSeconds(packet.dts, encoder_->time_base));
    muxer_.write(stream_, packet, encoder_->time_base);
  });
}

}  // namespace xbin::cli::videos
