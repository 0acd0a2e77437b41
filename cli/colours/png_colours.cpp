// This file reads a PNG's header with libpng, and decides which of its colour chunks applies.
#include "colours/png_colours.hpp"

#include <png.h>

#include <cstdio>
#include <memory>

namespace xbin::cli {
namespace {

/// Reads the chunks before the pixels, and returns whether that succeeded. libpng reports an error
/// by longjmp(), so nothing in this function may need a destructor.
bool readChunks(png_structp png, png_infop info, std::FILE* file) {
  if (setjmp(png_jmpbuf(png)) != 0) return false;
  png_init_io(png, file);
  // Only the newest releases of libpng parse cICP, but all can return it as an unknown chunk. Its
  // four bytes are the primaries, the transfer function, the matrix and the full-range flag.
  png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_ALWAYS,
                              reinterpret_cast<png_const_bytep>("cICP"), 1);
  png_read_info(png, info);
  return true;
}

/// The chunks take precedence in the order cICP, iCCP, sRGB, and then gAMA with cHRM.
StatedColours coloursOfChunks(png_structp png, png_infop info) {
  const bool isGrey = (png_get_color_type(png, info) & PNG_COLOR_MASK_COLOR) == 0;
  const bool hasProfile = png_get_valid(png, info, PNG_INFO_iCCP) != 0;
  png_unknown_chunkp cicp = nullptr;
  if (png_get_unknown_chunks(png, info, &cicp) > 0 && cicp->size == 4) {
    const bool isFullRange = cicp->data[3] != 0;
    if (!isFullRange) return {.areLost = true};
    StatedColours colours = coloursOfCodePoints(cicp->data[0], cicp->data[1], isGrey);
    // An ICC profile beside a cICP chunk describes the same colours for older readers, so no second
    // one is needed.
    if (hasProfile) colours.profile.clear();
    return colours;
  }
  if (hasProfile || png_get_valid(png, info, PNG_INFO_sRGB) != 0) return {};

  // If a chunk is missing, libpng leaves these defaults, which stand for sRGB.
  double encodingGamma = 1 / 2.2;
  Chromaticities xy = kSrgbChromaticities;
  png_get_gAMA(png, info, &encodingGamma);
  png_get_cHRM(png, info, &xy[0], &xy[1], &xy[2], &xy[3], &xy[4], &xy[5], &xy[6], &xy[7]);
  // Viewers ignore a gamma of 0.
  return coloursOfGamma(xy, encodingGamma > 0 ? 1 / encodingGamma : 2.2, isGrey);
}

struct PngReader {
  ~PngReader() { png_destroy_read_struct(&png, &info, nullptr); }

  png_structp png = png_create_read_struct(
      PNG_LIBPNG_VER_STRING, nullptr,
      [](png_structp failed, png_const_charp) { png_longjmp(failed, 1); },
      [](png_structp, png_const_charp) {});
  png_infop info = png_create_info_struct(png);
};

}  // namespace

StatedColours coloursOfPng(const std::filesystem::path& path) {
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"));
  const PngReader reader;
  if (reader.info == nullptr) throw std::bad_alloc();
  if (!file || !readChunks(reader.png, reader.info, file.get())) return {};
  return coloursOfChunks(reader.png, reader.info);
}

}  // namespace xbin::cli
