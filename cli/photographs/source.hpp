// This file loads a photograph with libvips: first its header, and later its pixels.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "photographs/vips.hpp"

namespace xbin::cli::photographs {

using vips::VImage;

/// Returns the name of libvips' loader for the file, such as "jpeg" or "heif". The name is empty if
/// libvips has no loader of its own for it.
std::string loaderFor(const std::filesystem::path& path);

/// Returns the first useful line of libvips' error, as " (line)". It also clears libvips' error
/// buffer for the next file.
std::string detailOf(const vips::VError& error);

/// Returns the value of one of an image's metadata fields, or `otherwise` if the image lacks it.
int integerField(const VImage& image, const char* name, int otherwise);

/// Counts a GIF's frames. It returns 1 for a file that cannot be loaded, so that the file is opened
/// as a photograph, which reports the error.
int framesInGif(const std::filesystem::path& path);

class Source {
 public:
  /// Reads the header only, and throws if the picture is too large.
  explicit Source(std::filesystem::path path);

  const std::filesystem::path& path() const { return path_; }
  const std::string& loader() const { return loader_; }
  /// Returns the first page, with all the file's metadata. Its pixels must not be read.
  const VImage& header() const { return header_; }

  int pages() const { return integerField(header_, "n-pages", 1); }
  /// Returns whether all pages have the same size and depth. Otherwise libvips cannot write them.
  bool hasUniformPages() const { return hasUniformPages_; }
  /// Returns how many milliseconds each page of an animation is shown. The list is empty for any
  /// other file.
  std::vector<int> delays() const;
  /// Returns the number of significant bits in each sample.
  int bits() const;

  /// Decodes the pages into memory, upright and one below the other. If they are not uniform, it
  /// decodes only the first.
  VImage decode() const;

 private:
  VImage load(bool allPages) const;

  std::filesystem::path path_;
  std::string loader_;
  VImage header_;
  bool hasUniformPages_ = true;
};

}  // namespace xbin::cli::photographs
