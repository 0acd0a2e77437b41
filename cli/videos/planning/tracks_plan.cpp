// This file decides for each track other than the video whether it is copied, encoded again or left
// out.
#include <algorithm>
#include <optional>

#include "videos/planning/plan.hpp"
#include "videos/reading/decoder.hpp"
#include "videos/writing/muxer.hpp"
#include "videos/writing/sound_encoder.hpp"

namespace xbin::cli::videos {
namespace {

int propertiesOf(const AVStream& stream) {
  const AVCodecDescriptor* descriptor = avcodec_descriptor_get(stream.codecpar->codec_id);
  return descriptor == nullptr ? 0 : descriptor->props;
}

const AVCodec* encoderNamed(const char* name) {
  return name == nullptr ? nullptr : avcodec_find_encoder_by_name(name);
}

/// Returns whether the sound is Vorbis with tags, which may include a cover picture. They lie in
/// the codec's headers, so copying the track would copy them too.
bool hasTagsInHeader(const AVCodecParameters& sound) {
  if (sound.codec_id != AV_CODEC_ID_VORBIS || sound.extradata == nullptr) return false;
  std::string_view tags(reinterpret_cast<const char*>(sound.extradata), sound.extradata_size);
  tags = tags.substr(0, tags.rfind("\5vorbis"));
  tags.remove_prefix(std::min(tags.find("\3vorbis"), tags.size()));
  // Each tag has an equals sign. The one tag in which an encoder names itself is harmless.
  const bool namesEncoder =
      tags.find("encoder=") != tags.npos || tags.find("ENCODER=") != tags.npos;
  return std::count(tags.begin(), tags.end(), '=') > (namesEncoder ? 1 : 0);
}

bool canCopySound(const Source& source, const AVStream& stream, const Container& container) {
  const AVCodecID id = stream.codecpar->codec_id;
  // FFmpeg would write Vorbis into an MP4 or MOV, but next to nothing else would play it.
  if (container.isQuickTime() && id == AV_CODEC_ID_VORBIS) return false;
  if (hasTagsInHeader(*stream.codecpar)) return false;
  // An AVI has no timestamps, so copied sound must start with the file and have no gaps.
  if (container.timing == Timing::Counting && !source.header.isFormat("avi")) {
    const bool isUsual = id == AV_CODEC_ID_MP2 || id == AV_CODEC_ID_MP3 || id == AV_CODEC_ID_AC3 ||
                         av_get_exact_bits_per_sample(id) > 0;
    const StreamStats& stats = source.statsOf(stream);
    if (!isUsual || stats.edited || stats.start > source.start() + 0.002) return false;
  }
  return Muxer::takes(container, stream);
}

const AVCodec* soundEncoderFor(const AVStream& stream, const Container& container) {
  if (decoderOf(stream) == nullptr) return nullptr;
  const bool isLossless = (propertiesOf(stream) & AV_CODEC_PROP_LOSSY) == 0;
  for (const char* name :
       {isLossless ? container.losslessSoundEncoder : nullptr, container.soundEncoder}) {
    const AVCodec* encoder = encoderNamed(name);
    if (encoder != nullptr && SoundEncoder::takes(*encoder, *stream.codecpar)) return encoder;
  }
  return nullptr;
}

std::optional<TrackPlan> planSound(const Source& source, const AVStream& stream,
                                   const Container& container) {
  const AVCodecParameters& sound = *stream.codecpar;
  if (container.soundEncoder == nullptr || sound.sample_rate <= 0 ||
      sound.ch_layout.nb_channels <= 0)
    return {};
  if (canCopySound(source, stream, container)) return TrackPlan{&stream, nullptr, {}};
  if (const AVCodec* encoder = soundEncoderFor(stream, container))
    return TrackPlan{&stream, encoder, {}};
  return {};
}

std::optional<TrackPlan> planSubtitles(const AVStream& stream, const Container& container) {
  const AVCodec* encoder = encoderNamed(container.subtitleEncoder);
  if (encoder == nullptr) return {};
  if (Muxer::takes(container, stream)) return TrackPlan{&stream, nullptr, {}};
  if ((propertiesOf(stream) & AV_CODEC_PROP_TEXT_SUB) != 0 && decoderOf(stream) != nullptr)
    return TrackPlan{&stream, encoder, {}};
  return {};
}

/// Returns whether the track holds an MP4's timecode or chapters. The muxer makes those tracks
/// anew, so they are not reported as left out.
bool isMadeAnew(const Source& source, const AVStream& stream) {
  return stream.codecpar->codec_tag == MKTAG('t', 'm', 'c', 'd') ||
         (source.header.context().nb_chapters > 0 && stream.discard == AVDISCARD_ALL);
}

const char* nameOfOtherTrack(const AVStream& stream) {
  if ((stream.disposition & AV_DISPOSITION_TIMED_THUMBNAILS) != 0) return "the thumbnails";
  if ((stream.disposition & AV_DISPOSITION_ATTACHED_PIC) != 0) return "the cover picture";
  if (stream.codecpar->codec_type == AVMEDIA_TYPE_VIDEO) return "a second video track";
  if (stream.codecpar->codec_type == AVMEDIA_TYPE_ATTACHMENT) return "the attached files";
  return "the data tracks";
}

}  // namespace

void planTracks(const Source& source, const Target& target, Plan& plan) {
  std::vector<std::string>& leftOut = plan.omissions.leftOut;
  int sounds = 0;
  int subtitles = 0;
  const auto keep = [&plan](const std::optional<TrackPlan>& track, const std::string& name) {
    track ? plan.tracks.push_back(*track) : plan.omissions.losses.push_back(name);
  };
  for (const AVStream* stream : source.header.streams()) {
    const StreamStats& stats = source.statsOf(*stream);
    const AVMediaType type = stream->codecpar->codec_type;
    if (type == AVMEDIA_TYPE_AUDIO || type == AVMEDIA_TYPE_SUBTITLE) {
      const int number = ++(type == AVMEDIA_TYPE_AUDIO ? sounds : subtitles);
      if (stats.packets == 0) {
        // Some players refuse a file that has an empty track.
        leftOut.emplace_back("an empty track");
      } else if (type == AVMEDIA_TYPE_AUDIO) {
        keep(planSound(source, *stream, *plan.container), "sound track " + std::to_string(number));
      } else if (target.anonymous && stats.tellsLocation) {
        leftOut.emplace_back("subtitles that tell the location");
      } else {
        keep(planSubtitles(*stream, *plan.container), "subtitle track " + std::to_string(number));
      }
    } else if (stream != source.video && stream != source.alpha &&
               (type == AVMEDIA_TYPE_VIDEO || !isMadeAnew(source, *stream))) {
      leftOut.emplace_back(nameOfOtherTrack(*stream));
    }
  }
}

}  // namespace xbin::cli::videos
