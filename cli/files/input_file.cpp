// This file asks libvips what a file is, and asks FFmpeg if it may be a video or an animation.
#include "files/input_file.hpp"

#include <glib.h>
#include <unistd.h>

#include <algorithm>
#include <set>

#include "photographs/photographs.hpp"
#include "videos/videos.hpp"

namespace xbin::cli {

std::string endingOf(const std::filesystem::path& path) {
  std::string ending = path.extension().string().erase(0, 1);
  std::ranges::transform(ending, ending.begin(), g_ascii_tolower);
  return ending;
}

Kind kindOf(const std::filesystem::path& path) {
  if (access(path.c_str(), R_OK) != 0)
    throw std::runtime_error("It cannot be read: " + std::generic_category().message(errno) + ".");
  // An input is read more than once, which a pipe or a camera does not allow.
  if (!std::filesystem::is_regular_file(path)) throw std::runtime_error("It is not a plain file.");
  if (std::filesystem::file_size(path) == 0) return Kind::Unknown;

  // Most raw files look like a TIFF, of which libvips would read only the small preview.
  static const std::set<std::string> kRawEndings = {"3fr", "arw", "cr2", "cr3", "dng",
                                                    "iiq", "nef", "nrw", "orf", "pef",
                                                    "raf", "rw2", "sr2", "srw"};
  if (kRawEndings.contains(endingOf(path)))
    throw std::runtime_error("It is a camera's raw file. Export it as a TIFF or a JPEG first.");

  const std::filesystem::path absolute = std::filesystem::absolute(path);
  const photographs::Content content = photographs::probe(absolute);
  if (content == photographs::Content::Photograph) return Kind::Photograph;
  const videos::Content other = videos::probe(absolute);
  if (other == videos::Content::Video) return Kind::Video;
  const bool isStill =
      content == photographs::Content::PerhapsAnimated || other == videos::Content::Still;
  return isStill ? Kind::Photograph : Kind::Unknown;
}

bool isNamedAsMedia(const std::filesystem::path& path) {
  static const std::set<std::string> kEndings = {
      "3gp", "avi", "avif", "bmp",  "gif",  "heic", "heif", "jp2", "jpeg",
      "jpg", "jxl", "m2ts", "m4v",  "mkv",  "mov",  "mp4",  "mpg", "mpeg",
      "mts", "png", "tif",  "tiff", "webm", "webp", "wmv"};
  return kEndings.contains(endingOf(path));
}

std::unique_ptr<Media> openInput(const std::filesystem::path& path, int threads) {
  const Kind kind = kindOf(path);
  if (kind == Kind::Photograph) return photographs::open(std::filesystem::absolute(path));
  if (kind == Kind::Video) return videos::open(std::filesystem::absolute(path), threads);
  throw std::runtime_error(std::filesystem::file_size(path) == 0
                               ? "It is empty."
                               : "It is damaged or cut short, or is no photograph or video.");
}

}  // namespace xbin::cli
