// This file holds the table of the formats of photographs.
#include "photographs/formats.hpp"

#include <algorithm>
#include <stdexcept>

#include "photographs/vips.hpp"
#include "text.hpp"

namespace xbin::cli::photographs {
namespace {

const std::vector<Format> kFormats = {
    {.endings = {"jpg", "jpeg", "jpe", "jfif"},
     .saver = "jpeg",
     .longestSide = 65500,
     .alpha = false,
     .cmyk = true},
    {.endings = {"png"}, .saver = "png", .bits = 16},
    {.endings = {"tif", "tiff"},
     .saver = "tiff",
     .bits = 16,
     .cmyk = true,
     .tags = false,
     .pages = true},
    {.endings = {"webp"}, .saver = "webp", .longestSide = 16383, .grey = false, .animation = true},
    {.endings = {"heic", "heif", "hif"},
     .saver = "heif",
     .bits = 12,
     .longestSide = 16384,
     .grey = false,
     .pages = true},
    {.endings = {"avif"},
     .saver = "heif",
     .bits = 12,
     .longestSide = 16384,
     .grey = false,
     .pages = true},
    {.endings = {"jxl"}, .saver = "jxl", .bits = 16, .tags = false, .animation = kAnimatesJxl},
    {.endings = {"jp2"}, .saver = "jp2k", .bits = 16, .profile = false, .tags = false},
    {.endings = {"gif"},
     .saver = "gif",
     .longestSide = 65535,
     .profile = false,
     .tags = false,
     .animation = true},
};

}  // namespace

const Format* findFormat(const std::string& ending) {
  const auto found = std::ranges::find_if(kFormats, [&](const Format& format) {
    return std::ranges::count(format.endings, ending) > 0;
  });
  return found == kFormats.end() ? nullptr : &*found;
}

const Format& formatNamed(const std::string& ending) {
  if (const Format* format = findFormat(ending)) return *format;
  std::vector<std::string> endings(kFormats.size());
  std::ranges::transform(kFormats, endings.begin(),
                         [](const Format& format) { return "." + format.endings[0]; });
  throw std::runtime_error("It can be written as " + listed(endings, " or ") + ", but not as ." +
                           ending + ".");
}

const Format* formatSavedBy(const std::string& saver) {
  const auto found = std::ranges::find(kFormats, saver, &Format::saver);
  return found == kFormats.end() ? nullptr : &*found;
}

}  // namespace xbin::cli::photographs
