// What libvips does not tell about a file. Each format's own library reads it from the header.
#pragma once

#include <string>
#include <vector>

#include "colours/profiles.hpp"
#include "photographs/source.hpp"

namespace xbin::cli::photographs {

enum class Compression { Lossless, Lossy, Either };

struct Coding {
  Compression compression = Compression::Lossless;
  /// For a JPEG, the setting of libjpeg that comes nearest to its table for luma. Otherwise 0.
  int jpegQuality = 0;
  /// Whether colour has half the resolution, both across and down.
  bool halvesChroma = false;
  /// HEIF and PNG can name their colours by numbers, in place of a profile. libvips ignores those.
  StatedColours colours = {};
  /// It is an animation, of which libvips sees only one picture.
  bool hasUnreadFrames = false;
  /// Further pictures in the file, each as an entry of a list.
  std::vector<std::string> extras = {};
};

Coding codingOf(const Source& source);

}  // namespace xbin::cli::photographs
