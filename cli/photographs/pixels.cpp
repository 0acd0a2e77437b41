// This file converts images with libvips' operations, and changes their bytes in place.
#include "photographs/pixels.hpp"

#include <algorithm>
#include <span>

namespace xbin::cli::photographs {
namespace {

std::span<std::uint8_t> bytesOf(const VImage& image) {
  return {static_cast<std::uint8_t*>(const_cast<void*>(image.data())),
          static_cast<std::size_t>(VIPS_IMAGE_SIZEOF_IMAGE(image.get_image()))};
}

bool hasAlphaChannel(const VImage& image) { return !isCmyk(image) && image.bands() % 2 == 0; }

VipsInterpretation plainInterpretation(const VImage& image) {
  const bool isDeep = image.format() == VIPS_FORMAT_USHORT;
  if (image.bands() < 3) return isDeep ? VIPS_INTERPRETATION_GREY16 : VIPS_INTERPRETATION_B_W;
  return isDeep ? VIPS_INTERPRETATION_RGB16 : VIPS_INTERPRETATION_sRGB;
}

}  // namespace

bool isFilterable(const VImage& image) {
  if (image.coding() != VIPS_CODING_NONE || image.bands() > 4 ||
      (image.format() != VIPS_FORMAT_UCHAR && image.format() != VIPS_FORMAT_USHORT))
    return false;
  return isCmyk(image) ? image.bands() == 4 : image.interpretation() == plainInterpretation(image);
}

VImage madeFilterable(const VImage& image) {
  if (isFilterable(image)) return image;
  VImage plain = image;
  const bool hasColours = vips_colourspace_issupported(image.get_image()) != 0;
  if (isCmyk(image)) {
    plain = inSrgb(image);
  } else if (hasColours && image.bands() >= 3 && image.bands() <= 4) {
    plain = image.colourspace(VIPS_INTERPRETATION_RGB16);
  } else if (image.format() != VIPS_FORMAT_UCHAR && image.format() != VIPS_FORMAT_USHORT) {
    // Floats and other integer types have no fixed range, so the image's own range is scaled to 16
    // bits.
    plain = (image - image.min()) * (65535 / std::max(image.max() - image.min(), 1e-30));
  }
  if (plain.format() != VIPS_FORMAT_UCHAR) plain = plain.cast(VIPS_FORMAT_USHORT);
  if (plain.bands() > 4) plain = plain.extract_band(0, VImage::option()->set("n", 3));
  return plain.copy(VImage::option()->set("interpretation", plainInterpretation(plain)));
}

VImage inSrgb(const VImage& image) {
  const int depth = image.format() == VIPS_FORMAT_UCHAR ? 8 : 16;
  const char* assumed = isCmyk(image) ? "cmyk" : "srgb";
  VImage converted = image
                         .icc_transform("srgb", VImage::option()
                                                    ->set("embedded", true)
                                                    ->set("input_profile", assumed)
                                                    ->set("black_point_compensation", true)
                                                    ->set("depth", depth))
                         .copy();
  converted.remove(VIPS_META_ICC_NAME);
  return converted;
}

video::Frame frameOf(const VImage& image, int top, int height) {
  using video::Component;
  const std::ptrdiff_t stride = VIPS_IMAGE_SIZEOF_LINE(image.get_image());
  video::FramePlane plane = {.data = bytesOf(image).data() + top * stride,
                             .stride = stride,
                             .channels = image.bands(),
                             .components = {Component::Red, Component::Green, Component::Blue,
                                            isCmyk(image) ? Component::Padding : Component::Alpha}};
  if (image.bands() < 3) plane.components = {Component::Luma, Component::Alpha};
  return {.width = image.width(),
          .height = height,
          .bits = image.format() == VIPS_FORMAT_UCHAR ? 8 : 16,
          .planeCount = 1,
          .planes = {plane}};
}

void invertInPlace(const VImage& image) {
  for (std::uint8_t& byte : bytesOf(image)) byte = ~byte;
}

void clearInvisible(const VImage& image) {
  if (!hasAlphaChannel(image)) return;
  const std::size_t pixel = VIPS_IMAGE_SIZEOF_PEL(image.get_image());
  const std::size_t sample = VIPS_IMAGE_SIZEOF_ELEMENT(image.get_image());
  const std::span bytes = bytesOf(image);
  for (std::size_t end = pixel; end <= bytes.size(); end += pixel) {
    // Alpha is the pixel's last sample. Testing its last and its first byte covers 8 and 16 bits.
    if (bytes[end - 1] == 0 && bytes[end - sample] == 0) std::fill_n(&bytes[end - pixel], pixel, 0);
  }
}

}  // namespace xbin::cli::photographs
