// A photograph's file, as libvips loads it.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "photographs/vips.hpp"

namespace xbin::cli::photographs {

using vips::VImage;

/// The name of libvips' loader for the file, such as "jpeg" or "heif", or else an empty one.
std::string loaderFor(const std::filesystem::path& path);

/// The first telling line of libvips' message, in brackets. It clears that for the next file.
std::string detailOf(const vips::VError& error);

/// The value of one of an image's fields, or `otherwise` if the image lacks it.
int integerField(const VImage& image, const char* name, int otherwise);

/// It is 1 for a file that cannot be loaded, so that opening it tells why.
int framesInGif(const std::filesystem::path& path);

class Source {
 public:
  /// Reads the header only, and throws if the picture is too large.
  explicit Source(std::filesystem::path path);

  const std::filesystem::path& path() const { return path_; }
  const std::string& loader() const { return loader_; }
  /// The first page, with all the file's fields. Its pixels must not be read.
  const VImage& header() const { return header_; }

  int pages() const { return integerField(header_, "n-pages", 1); }
  /// Whether the pages have one size and one depth, without which libvips cannot write them.
  bool hasUniformPages() const { return hasUniformPages_; }
  /// For an animation, how many milliseconds each page is shown. Otherwise it is empty.
  std::vector<int> delays() const;
  /// The bits that count in each sample.
  int bits() const;

  /// Upright pages in memory, one below the other: all of them if they are even, and else the
  /// first.
  VImage decode() const;

 private:
  VImage load(bool allPages) const;

  std::filesystem::path path_;
  std::string loader_;
  VImage header_;
  bool hasUniformPages_ = true;
};

}  // namespace xbin::cli::photographs
