#include "exif.hpp"

#include <array>
#include <cstddef>

#include "bytes.hpp"

namespace {

using namespace std::string_view_literals;

/// The EXIF data, which are laid out as a TIFF file, and whatever follows them.
std::string_view exifIn(std::string_view file) {
  const auto isTiff = [](std::string_view data) {
    return data.starts_with("II*\0"sv) || data.starts_with("MM\0*"sv);
  };
  if (isTiff(file)) return file;
  struct Marker {
    std::string_view name;
    std::size_t length;
  };
  // Those of JPEG, of PNG, and of WebP, where the chunk's size follows the name.
  for (const Marker marker : {Marker{"Exif\0\0"sv, 6}, Marker{"eXIf", 4}, Marker{"EXIF", 8}}) {
    const std::size_t at = file.find(marker.name);
    if (at == std::string_view::npos || at + marker.length > file.size()) continue;
    if (const std::string_view data = file.substr(at + marker.length); isTiff(data)) return data;
  }
  return {};
}

}  // namespace

GstVideoOrientationMethod exifOrientation(std::string_view file) {
  constexpr std::size_t kOrientationTag = 0x112;
  constexpr std::size_t kEntrySize = 12;
  constexpr std::array kTurns = {GST_VIDEO_ORIENTATION_IDENTITY, GST_VIDEO_ORIENTATION_HORIZ,
                                 GST_VIDEO_ORIENTATION_180,      GST_VIDEO_ORIENTATION_VERT,
                                 GST_VIDEO_ORIENTATION_UL_LR,    GST_VIDEO_ORIENTATION_90R,
                                 GST_VIDEO_ORIENTATION_UR_LL,    GST_VIDEO_ORIENTATION_90L};

  const std::string_view exif = exifIn(file);
  const std::endian order = exif.starts_with('M') ? std::endian::big : std::endian::little;
  const auto read = [&](std::size_t at, std::size_t bytes) {
    return static_cast<std::size_t>(numberAt(exif, at, bytes, order));
  };
  const std::size_t directory = read(4, 4);
  for (std::size_t i = 0; i < read(directory, 2); ++i) {
    const std::size_t entry = directory + 2 + i * kEntrySize;
    const std::size_t value = read(entry + 8, 2);
    if (read(entry, 2) == kOrientationTag && value >= 1 && value <= kTurns.size())
      return kTurns[value - 1];
  }
  return GST_VIDEO_ORIENTATION_IDENTITY;
}
