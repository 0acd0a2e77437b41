// This file works from FFmpeg's descriptors of its pixel formats, so that it needs no table of
// them.
#include "videos/pixels/formats.hpp"

#include <algorithm>
#include <bit>
#include <string_view>
#include <tuple>
#include <vector>

extern "C" {
#include <libavutil/csp.h>
#include <libswscale/swscale.h>
}

namespace xbin::cli::videos {
namespace {

AVPixelFormat withoutJpegRange(AVPixelFormat pixels) {
  std::string name = av_get_pix_fmt_name(pixels);
  return name.starts_with("yuvj") ? av_get_pix_fmt(name.erase(3, 1).c_str()) : pixels;
}

bool isXyz(const AVPixFmtDescriptor& layout) {
  return std::string_view(layout.name).starts_with("xyz");
}

/// Returns whether all components have one depth, and each sample is a byte or a 16-bit word of its
/// own.
bool hasPlainSamples(AVPixelFormat pixels) {
  constexpr auto kPlainFlags =
      AV_PIX_FMT_FLAG_PLANAR | AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_ALPHA | AV_PIX_FMT_FLAG_BE;
  const AVPixFmtDescriptor& layout = *av_pix_fmt_desc_get(pixels);
  if ((layout.flags & ~kPlainFlags) != 0 || isXyz(layout) || withoutJpegRange(pixels) != pixels)
    return false;
  const AVComponentDescriptor& first = layout.comp[0];
  return first.depth >= 8 && first.depth <= 16 &&
         std::all_of(layout.comp, layout.comp + layout.nb_components, [&](const auto& component) {
           return component.depth == first.depth && component.shift == first.shift;
         });
}

bool coreTakes(AVPixelFormat pixels) {
  if (!hasPlainSamples(pixels)) return false;
  const AVPixFmtDescriptor& layout = *av_pix_fmt_desc_get(pixels);
  const PixelTraits traits = traitsOf(pixels);
  const bool isBigEndian = (layout.flags & AV_PIX_FMT_FLAG_BE) != 0;
  if (traits.bits > 8 && isBigEndian != (std::endian::native == std::endian::big)) return false;
  if (traits.family == Family::Yuv && (layout.flags & AV_PIX_FMT_FLAG_PLANAR) == 0) return false;
  return traits.chromaShiftX <= 1 && traits.chromaShiftY <= traits.chromaShiftX;
}

video::Component componentAt(int index, const AVPixFmtDescriptor& layout,
                             const PixelTraits& traits) {
  using C = video::Component;
  if (traits.alpha && index == layout.nb_components - 1) return C::Alpha;
  return (traits.family == Family::Rgb ? std::array{C::Red, C::Green, C::Blue}
                                       : std::array{C::Luma, C::Cb, C::Cr})[index];
}

}  // namespace

bool PictureFormat::isFullRange() const {
  const Family family = traitsOf(pixels).family;
  if (family == Family::Rgb) return true;
  return range == AVCOL_RANGE_UNSPECIFIED ? family == Family::Grey : range == AVCOL_RANGE_JPEG;
}

AVColorSpace PictureFormat::assumedMatrix() const {
  if (matrix != AVCOL_SPC_RGB && av_csp_luma_coeffs_from_avcsp(matrix) != nullptr) return matrix;
  return height > 576 ? AVCOL_SPC_BT709 : AVCOL_SPC_SMPTE170M;
}

PixelTraits traitsOf(AVPixelFormat pixels) {
  const AVPixFmtDescriptor& layout = *av_pix_fmt_desc_get(pixels);
  PixelTraits traits = {.chromaShiftX = layout.log2_chroma_w,
                        .chromaShiftY = layout.log2_chroma_h,
                        .alpha = (layout.flags & AV_PIX_FMT_FLAG_ALPHA) != 0};
  if ((layout.flags & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL)) != 0 || isXyz(layout)) {
    traits.family = Family::Rgb;
  } else if (layout.nb_components < 3) {
    traits.family = Family::Grey;
  }
  for (int i = 0; i < layout.nb_components; ++i)
    traits.bits = std::max(traits.bits, layout.comp[i].depth);
  return traits;
}

PictureFormat formatOf(const AVFrame& frame) {
  return {frame.width, frame.height, static_cast<AVPixelFormat>(frame.format), frame.color_range,
          frame.colorspace};
}

void dropJpegFormat(AVFrame& frame) {
  const AVPixelFormat plain = withoutJpegRange(static_cast<AVPixelFormat>(frame.format));
  if (plain != frame.format) frame.color_range = AVCOL_RANGE_JPEG;
  frame.format = plain;
}

AVPixelFormat closestFormat(std::span<const AVPixelFormat> formats, const PixelTraits& wanted,
                            AVPixelFormat preferred) {
  const auto distance = [&](AVPixelFormat pixels) {
    const PixelTraits has = traitsOf(pixels);
    const int coarserX = has.chromaShiftX - wanted.chromaShiftX;
    const int coarserY = has.chromaShiftY - wanted.chromaShiftY;
    // Tuples compare from the left, so the worst kind of loss comes first.
    const auto lost =
        std::tuple(!hasPlainSamples(pixels) || sws_isSupportedOutput(pixels) == 0,
                   has.family == Family::Grey && wanted.family != Family::Grey,
                   wanted.alpha && !has.alpha, std::max(wanted.bits - has.bits, 0),
                   has.family != wanted.family, std::max(coarserX, 0) + std::max(coarserY, 0));
    const auto added = std::tuple(has.alpha && !wanted.alpha, has.bits, -coarserX - coarserY);
    return std::tuple(lost, added, pixels != preferred);
  };
  return *std::min_element(formats.begin(), formats.end(), [&](AVPixelFormat a, AVPixelFormat b) {
    return distance(a) < distance(b);
  });
}

PictureFormat coreFormatFor(PictureFormat format, bool needsAlpha) {
  PixelTraits wanted = traitsOf(format.pixels);
  if (coreTakes(format.pixels) && (wanted.alpha || !needsAlpha)) return format;
  wanted.alpha = wanted.alpha || needsAlpha;
  std::vector<AVPixelFormat> formats;
  for (const AVPixFmtDescriptor* layout = nullptr;
       (layout = av_pix_fmt_desc_next(layout)) != nullptr;) {
    const AVPixelFormat pixels = av_pix_fmt_desc_get_id(layout);
    if (coreTakes(pixels) && traitsOf(pixels).family == wanted.family) formats.push_back(pixels);
  }
  format.pixels = closestFormat(formats, wanted);
  return format;
}

video::Frame coreFrameOf(const AVFrame& frame) {
  const PictureFormat format = formatOf(frame);
  const AVPixFmtDescriptor& layout = *av_pix_fmt_desc_get(format.pixels);
  const PixelTraits traits = traitsOf(format.pixels);
  video::Frame result = {.width = frame.width,
                         .height = frame.height,
                         .bits = traits.bits,
                         .shift = layout.comp[0].shift,
                         .planeCount = av_pix_fmt_count_planes(format.pixels),
                         .fullRange = format.isFullRange()};
  if (traits.family == Family::Yuv) {
    const AVLumaCoefficients& weights = *av_csp_luma_coeffs_from_avcsp(format.assumedMatrix());
    result.kr = av_q2d(weights.cr);
    result.kb = av_q2d(weights.cb);
  }

  const int sampleBytes = traits.bits > 8 ? 2 : 1;
  for (video::FramePlane& plane : result.planes) plane.components.fill(video::Component::Padding);
  for (int i = 0; i < layout.nb_components; ++i) {
    const AVComponentDescriptor& place = layout.comp[i];
    const video::Component component = componentAt(i, layout, traits);
    video::FramePlane& plane = result.planes[place.plane];
    plane.data = frame.data[place.plane];
    plane.stride = frame.linesize[place.plane];
    plane.channels = place.step / sampleBytes;
    plane.components[place.offset / sampleBytes] = component;
    if (component == video::Component::Cb || component == video::Component::Cr) {
      plane.subsampleX = 1 << traits.chromaShiftX;
      plane.subsampleY = 1 << traits.chromaShiftY;
    }
  }
  return result;
}

}  // namespace xbin::cli::videos
