// This file chooses the video's encoder and pixel format, and lists what they cannot keep.
#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <tuple>

#include "videos/planning/plan.hpp"

extern "C" {
#include <libavutil/dovi_meta.h>
}

namespace xbin::cli::videos {
namespace {

bool isOneOf(AVCodecID id, std::initializer_list<AVCodecID> ids) {
  return std::find(ids.begin(), ids.end(), id) != ids.end();
}

/// Returns whether the codec is meant for playback rather than editing. Most players take such
/// codecs only as YUV 4:2:0.
bool isForDelivery(AVCodecID id) {
  return isOneOf(id, {AV_CODEC_ID_H264, AV_CODEC_ID_HEVC, AV_CODEC_ID_VP9});
}

bool isLosslessVideo(AVCodecID id) {
  const int properties = avcodec_descriptor_get(id)->props;
  return (properties & AV_CODEC_PROP_LOSSLESS) != 0 && (properties & AV_CODEC_PROP_LOSSY) == 0 &&
         id != AV_CODEC_ID_GIF;
}

bool isHdr(const Source& source) {
  const AVColorTransferCharacteristic transfer = source.first->color_trc;
  return transfer == AVCOL_TRC_SMPTE2084 || transfer == AVCOL_TRC_ARIB_STD_B67;
}

/// A Choice is one way to encode the video, with what that way would lose.
struct Choice {
  const AVCodec* encoder = nullptr;
  PictureFormat format;
  std::vector<std::string> losses;
};

class VideoPlanner {
 public:
  VideoPlanner(const Source& source, const Target& target, const Container& container)
      : source_(source),
        target_(target),
        container_(container),
        codec_(source.video->codecpar->codec_id),
        traits_(traitsOf(source.format.pixels)) {}

  /// Returns the first encoder that loses nothing, or else the one that loses least.
  Choice choose() const {
    std::optional<Choice> best;
    for (const AVCodec* encoder : encoders()) {
      Choice choice = {encoder, formatFor(*encoder), {}};
      if (target_.needsAlpha && !traitsOf(choice.format.pixels).alpha) continue;
      choice.losses = lossesOf(choice);
      if (!best || choice.losses.size() < best->losses.size()) best = choice;
      // ProRes in a MOV stays ProRes even if that loses depth, since editing programs could not
      // open the codecs that would keep it.
      if (best->losses.empty() || (staysProRes(choice) && container_.isQuickTime())) break;
    }
    if (best) return *best;
    if (encoders().empty())
      throw std::runtime_error("This build of FFmpeg has no encoder for ." + target_.format + ".");
    throw std::runtime_error("A transparent colour cannot be written as ." + target_.format +
                             ". Choose .mov, .mkv or .webm.");
  }

 private:
  /// Returns the encoders that can be used, in the order of preference.
  std::vector<const AVCodec*> encoders() const {
    std::vector<const AVCodec*> list;
    const auto add = [&](const std::vector<std::string_view>& names, bool onlyIfSame) {
      for (const std::string_view name : names) {
        const AVCodec* encoder = avcodec_find_encoder_by_name(std::string(name).c_str());
        if (encoder != nullptr && (!onlyIfSame || encoder->id == codec_) && canTake(encoder->id))
          list.push_back(encoder);
      }
    };
    add(container_.videoEncoders, false);
    add(container_.sameCodecEncoders, true);
    std::stable_sort(list.begin(), list.end(), [&](const AVCodec* a, const AVCodec* b) {
      return preferenceFor(a->id) > preferenceFor(b->id);
    });
    return list;
  }

  bool staysProRes(const Choice& choice) const {
    return codec_ == AV_CODEC_ID_PRORES && choice.encoder->id == codec_;
  }

  bool canTake(AVCodecID id) const {
    return id != AV_CODEC_ID_HEVC || (std::min(source_.format.width, source_.format.height) >= 16 &&
                                      source_.fieldsOfFrame(*source_.first) == Fields::Progressive);
  }

  /// Ranks a codec for this input. A higher number is tried first.
  int preferenceFor(AVCodecID id) const {
    if (id == codec_) return 3;
    // An input in a lossless or editing codec gets a codec that is also fit for editing.
    const bool isRgb = traits_.family == Family::Rgb;
    if (isLosslessVideo(codec_) && (id == AV_CODEC_ID_FFV1 || (id == AV_CODEC_ID_PNG && isRgb)))
      return 2;
    if (codec_ == AV_CODEC_ID_PRORES && traits_.bits > 10 && id == AV_CODEC_ID_FFV1) return 2;
    const bool isMaster =
        isLosslessVideo(codec_) || isOneOf(codec_, {AV_CODEC_ID_DNXHD, AV_CODEC_ID_CFHD});
    if (isMaster && id == AV_CODEC_ID_PRORES) return 1;
    // Deeper video prefers HEVC, since few devices play H.264 of more than 8 bits.
    return id == AV_CODEC_ID_HEVC && traits_.bits > 8 && !(isMaster && container_.format == "mov");
  }

  PictureFormat formatFor(const AVCodec& encoder) const {
    PictureFormat format = source_.format;
    PixelTraits wanted = traits_;
    std::vector<AVPixelFormat> formats = entriesOf(pixelFormatsOf(encoder), AV_PIX_FMT_NONE);
    if (encoder.id == AV_CODEC_ID_GIF) formats = {AV_PIX_FMT_RGB32};
    if (isForDelivery(encoder.id) && encoder.id != codec_ && wanted.family != Family::Yuv)
      wanted = {Family::Yuv, wanted.bits, 1, 1, wanted.alpha};
    const bool keepsOwnAlpha = encoder.id == codec_ || isLosslessVideo(encoder.id);
    wanted.alpha =
        target_.needsAlpha || (wanted.alpha && (keepsOwnAlpha || source_.isTransparent()));
    format.pixels = closestFormat(formats, wanted, format.pixels);

    const Family family = traitsOf(format.pixels).family;
    if (encoder.id == AV_CODEC_ID_MJPEG) {
      format.range = AVCOL_RANGE_JPEG;
      format.matrix = AVCOL_SPC_BT470BG;
    } else if (family == Family::Rgb) {
      format.range = AVCOL_RANGE_JPEG;
      format.matrix = AVCOL_SPC_RGB;
    } else if (family == Family::Yuv && traits_.family != Family::Yuv) {
      const bool isWide = source_.first->color_primaries == AVCOL_PRI_BT2020;
      format.range = AVCOL_RANGE_MPEG;
      format.matrix = isWide ? AVCOL_SPC_BT2020_NCL : AVCOL_SPC_BT709;
    } else if (encoder.id == AV_CODEC_ID_PRORES && format.isFullRange()) {
      // ProRes has no flag for full range.
      format.range = AVCOL_RANGE_MPEG;
    }
    return format;
  }

  std::vector<std::string> lossesOf(const Choice& choice) const {
    std::vector<std::string> losses;
    const AVCodecID id = choice.encoder->id;
    const PixelTraits kept = traitsOf(choice.format.pixels);
    if (kept.bits < traits_.bits) {
      losses.push_back(
          "the depth of " + std::to_string(traits_.bits) + " bits" +
          (staysProRes(choice) ? " (ProRes is encoded from 10, but .mkv keeps it)" : ""));
    }
    if (!kept.alpha && source_.isTransparent()) losses.emplace_back("the transparency");

    const bool holdsProfile = container_.isQuickTime() ||
                              isOneOf(id, {AV_CODEC_ID_PNG, AV_CODEC_ID_APNG, AV_CODEC_ID_MJPEG});
    if (!source_.colourProfile().empty() && !holdsProfile)
      losses.emplace_back("the colour profile");
    if (!container_.holdsMetadata() && !isForDelivery(id)) {
      // Neither the container nor the codec describes the colours here, so a player will guess
      // them.
      const PictureFormat untagged = {.height = choice.format.height,
                                      .pixels = choice.format.pixels};
      const bool needsTags =
          id == AV_CODEC_ID_FFV1 && kept.family == Family::Yuv &&
          (choice.format.isFullRange() || choice.format.matrix == AVCOL_SPC_BT2020_NCL ||
           (choice.format.assumedMatrix() == AVCOL_SPC_BT709) !=
               (untagged.assumedMatrix() == AVCOL_SPC_BT709));
      if (isHdr(source_) || needsTags) losses.emplace_back("the description of the colours");
    }
    return losses;
  }

  const Source& source_;
  const Target& target_;
  const Container& container_;
  AVCodecID codec_;
  PixelTraits traits_;
};

/// Sets the encoded size, after the rotation. H.264 and HEVC need whole chroma samples in each
/// field. The picture is padded to that size, since scaling would blur all of it.
void planSize(VideoPlan& video, Omissions& omissions) {
  PictureFormat& encoded = video.encoded;
  if (video.rotation.transposes) {
    // Players guess an unstated matrix from the height. The height changes here, so the matrix is
    // stated.
    if (traitsOf(encoded.pixels).family == Family::Yuv) encoded.matrix = encoded.assumedMatrix();
    std::swap(encoded.width, encoded.height);
  }
  int across = 1;
  int down = 1;
  if (isOneOf(video.encoder->id, {AV_CODEC_ID_H264, AV_CODEC_ID_HEVC})) {
    across <<= traitsOf(encoded.pixels).chromaShiftX;
    down <<= traitsOf(encoded.pixels).chromaShiftY + (video.fields == Fields::Progressive ? 0 : 1);
  }
  if (encoded.width % across == 0 && encoded.height % down == 0) return;
  encoded.width = FFALIGN(encoded.width, across);
  encoded.height = FFALIGN(encoded.height, down);
  omissions.remarks.emplace_back(
      "Repeated the pixels at its edge, since the codec needs an even size.");
}

AVRational timeBaseFor(const Source& source, const Container& container) {
  if (container.format == "gif") return {1, 100};
  if (container.timing != Timing::Counting) return source.video->time_base;
  // An AVI has a fixed rate of ticks, and marks those that have no frame. If the frames are
  // unevenly spaced, the rate is multiplied to at least 100 ticks a second, so that each keeps its
  // time.
  const FrameIntervals& intervals = source.statsOf(*source.video).intervals;
  const int parts = intervals.even ? 1 : static_cast<int>(std::ceil(100 / av_q2d(source.rate)));
  return av_inv_q(av_mul_q(source.rate, {parts, 1}));
}

void listDynamicHdr(const Source& source, Omissions& omissions) {
  const Bytes dolby = sideDataOf(*source.video, AV_PKT_DATA_DOVI_CONF);
  if (!dolby.empty()) {
    // Most Dolby Vision videos are also valid HDR10 or HLG. Those with compatibility 0 are not, and
    // have wrong colours without this data.
    const auto* record = reinterpret_cast<const AVDOVIDecoderConfigurationRecord*>(dolby.data());
    if (record->dv_bl_signal_compatibility_id == 0) {
      omissions.losses.emplace_back("the colours of Dolby Vision");
    } else {
      omissions.leftOut.emplace_back("the dynamic data of Dolby Vision");
    }
  }
  if (!sideDataOf(*source.first, AV_FRAME_DATA_DYNAMIC_HDR_PLUS).empty())
    omissions.leftOut.emplace_back("the dynamic data of HDR10+");
}

void listLesserOmissions(const Source& source, Plan& plan) {
  std::vector<std::string>& leftOut = plan.omissions.leftOut;
  const AVCodecID id = plan.video.encoder->id;
  const PixelTraits before = traitsOf(source.format.pixels);
  const PixelTraits after = traitsOf(plan.video.encoded.pixels);
  if (id == AV_CODEC_ID_GIF && source.video->codecpar->codec_id != id)
    leftOut.emplace_back("all but 256 colours of each frame");
  if (before.family != Family::Grey && after.chromaShiftY > before.chromaShiftY)
    leftOut.emplace_back("the full resolution of the colours");
  if (id != AV_CODEC_ID_H264 && !sideDataOf(*source.first, AV_FRAME_DATA_A53_CC).empty())
    leftOut.emplace_back("the closed captions");
  if (!plan.container->holdsMetadata() &&
      !(sideDataOf(*source.video, AV_PKT_DATA_SPHERICAL).empty() &&
        sideDataOf(*source.video, AV_PKT_DATA_STEREO3D).empty()))
    leftOut.emplace_back("the mark of a stereo or spherical video");
}

}  // namespace

void planVideo(const Source& source, const Target& target, Plan& plan) {
  const Container& container = *plan.container;
  std::vector<std::string>& losses = plan.omissions.losses;
  const Choice choice = VideoPlanner(source, target, container).choose();
  losses.insert(losses.end(), choice.losses.begin(), choice.losses.end());

  VideoPlan& video = plan.video;
  video.encoder = choice.encoder;
  video.filtered = coreFormatFor(source.format, target.needsAlpha);
  video.encoded = choice.format;
  video.timeBase = timeBaseFor(source, container);
  if (!container.isQuickTime()) {
    video.rotation = source.orientation;
    if (source.isTilted) losses.emplace_back("the angle at which it is shown");
  }
  const bool holdsFields =
      container.timing != Timing::Delays && video.rotation == vision::Orientation();
  video.fields = holdsFields ? source.fieldsOfFrame(*source.first) : Fields::Progressive;
  planSize(video, plan.omissions);

  // Players slow down a GIF whose frames last less than 1/50 s.
  if (container.format == "gif" && av_q2d(source.rate) > 50.5)
    losses.emplace_back("the rate of over 50 frames a second");
  if (source.pngColours.areLost) losses.emplace_back("the HDR or wide-gamut colours");
  listDynamicHdr(source, plan.omissions);
  listLesserOmissions(source, plan);
}

}  // namespace xbin::cli::videos
