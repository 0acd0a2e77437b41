// This file finds out how a photograph was encoded, where libvips does not tell. The encoder
// imitates that, and the omissions list what libvips would miss.
#pragma once

#include <string>
#include <vector>

#include "colours/profiles.hpp"
#include "photographs/source.hpp"

namespace xbin::cli::photographs {

/// Either means that the format can be both, and the header does not say which this file is.
enum class Compression { Lossless, Lossy, Either };

struct Coding {
  Compression compression = Compression::Lossless;
  /// For a JPEG, this is the libjpeg quality that best matches the file's quantisation table for
  /// luma. Otherwise it is 0.
  int jpegQuality = 0;
  /// This is true if chroma has at most half the resolution in both directions, as in 4:2:0.
  bool halvesChroma = false;
  /// HEIF and PNG can describe their colours by numbers in place of a profile, which libvips
  /// ignores.
  StatedColours colours = {};
  /// This is true for an animation of which libvips reads only one frame.
  bool hasUnreadFrames = false;
  /// These name the further pictures in the file, such as "the thumbnail", as Omissions does.
  std::vector<std::string> extras = {};
};

Coding codingOf(const Source& source);

}  // namespace xbin::cli::photographs
