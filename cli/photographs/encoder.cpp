// This file chooses the quality, and sets the options of each of libvips' savers.
#include "photographs/encoder.hpp"

#include <algorithm>

namespace xbin::cli::photographs {
namespace {

/// This quality is used for a format that is always lossy, if the input suggests none.
constexpr int kHighQuality = 92;

/// Returns a mosaic of 4x4 squares from all over the image, which compresses about as well as the
/// whole. The squares are aligned to the codecs' blocks. A small image is returned as it is.
VImage sampleOf(const VImage& image) {
  constexpr int kSide = 128;
  constexpr int kAcross = 4;
  const int columns = image.width() / kSide;
  const int rows = image.height() / kSide;
  if (columns < 1 || rows < 1 || columns * rows <= kAcross * kAcross) return image;
  std::vector<VImage> tiles(kAcross * kAcross);
  for (int i = 0; i < std::ssize(tiles); ++i) {
    const int column = (2 * (i % kAcross) + 1) * columns / (2 * kAcross);
    const int row = (2 * (i / kAcross) + 1) * rows / (2 * kAcross);
    tiles[i] = image.crop(column * kSide, row * kSide, kSide, kSide);
  }
  return VImage::arrayjoin(tiles, VImage::option()->set("across", kAcross)).copy_memory();
}

/// The other savers are always lossless, and take neither a quality nor `lossless`.
bool hasQuality(const std::string& saver) {
  return saver != "png" && saver != "tiff" && saver != "gif";
}

}  // namespace

Encoder::Encoder(const Format& format, const Source& source, const Coding& coding,
                 const VImage& pixels)
    : format_(format),
      bits_(std::min(source.bits(), format.bits)),
      halvesChroma_(coding.halvesChroma) {
  const std::string& saver = format.saver;
  if (saver == "jpeg") {
    quality_ = coding.jpegQuality > 0 ? coding.jpegQuality : kHighQuality;
  } else if (coding.compression == Compression::Lossless) {
    quality_ = saver == "heif" ? kHighQuality : kLossless;
  } else if (hasQuality(saver)) {
    quality_ = qualityOfLikeSize(source, coding, pixels);
  }
}

/// Returns the quality at which the output has about the input's bytes per pixel. Formats other
/// than JPEG do not record their quality, so a sample of the image is encoded at several.
int Encoder::qualityOfLikeSize(const Source& source, const Coding& coding,
                               const VImage& pixels) const {
  const double budget =
      1.0 * std::filesystem::file_size(source.path()) / pixels.width() / pixels.height();
  const VImage sample = sampleOf(pixels);
  // An input that is nearly as large as a lossless encoding is taken to be lossless.
  if (coding.compression == Compression::Either && bytesPerPixel(sample, kLossless) < 1.5 * budget)
    return kLossless;
  // A binary search finds the lowest of the qualities 32, 36, ..., 96 that uses up the budget.
  int low = 7;
  int high = 24;
  while (high - low > 1) {
    const int middle = (low + high) / 2;
    (bytesPerPixel(sample, 4 * middle) < budget ? low : high) = middle;
  }
  return 4 * high;
}

double Encoder::bytesPerPixel(const VImage& image, int quality) const {
  const vips::VTarget memory = vips::VTarget::new_to_memory();
  save(image, quality, memory);
  VipsBlob* bytes = nullptr;
  g_object_get(memory.get_target(), "blob", &bytes, nullptr);
  const std::size_t size = VIPS_AREA(bytes)->length;
  vips_area_unref(VIPS_AREA(bytes));
  return 1.0 * size / image.width() / image.height();
}

void Encoder::save(const VImage& image, int quality, const vips::VTarget& target) const {
  const std::string& saver = format_.saver;
  vips::VOption* options = VImage::option()->set("in", image)->set("target", target);
  if (quality != kLossless) {
    options->set("Q", quality);
  } else if (hasQuality(saver)) {
    options->set("lossless", true);
  }
  if (saver == "jpeg" || saver == "heif") {
    options->set("subsample_mode",
                 halvesChroma_ ? VIPS_FOREIGN_SUBSAMPLE_ON : VIPS_FOREIGN_SUBSAMPLE_OFF);
  }
  if (saver == "jpeg") options->set("optimize_coding", true);
  // Without PNG's row filters, a photograph's file would be half as large again.
  if (saver == "png") options->set("filter", VIPS_FOREIGN_PNG_FILTER_ALL);
  if (saver == "tiff") options->set("compression", VIPS_FOREIGN_TIFF_COMPRESSION_DEFLATE);
  // Dithering would change the pixels that were not filtered.
  if (saver == "gif") options->set("dither", 0.0);
  if (saver == "heif") {
    options->set("bitdepth", bits_ <= 8    ? 8
                             : bits_ <= 10 ? 10
                                           : 12)
        ->set("compression", format_.endings[0] == "avif" ? VIPS_FOREIGN_HEIF_COMPRESSION_AV1
                                                          : VIPS_FOREIGN_HEIF_COMPRESSION_HEVC);
  }
  VImage::call((saver + "save_target").c_str(), options);
}

void Encoder::write(const VImage& image, const std::filesystem::path& file) const {
  save(image, quality_, vips::VTarget::new_to_file(file.c_str()));
}

}  // namespace xbin::cli::photographs
