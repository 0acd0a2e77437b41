// This file describes the formats in which a photograph can be written, and what each can hold.
#pragma once

#include <string>
#include <vector>

namespace xbin::cli::photographs {

struct Format {
  /// The first of the file name's endings is the usual one.
  std::vector<std::string> endings;
  /// This is libvips' name for the format, in both its saver and its loader.
  std::string saver;
  /// The remaining members say what the format can hold, as libvips writes it.
  int bits = 8;
  int longestSide = 10'000'000;
  bool alpha = true;
  bool grey = true;
  bool cmyk = false;
  bool profile = true;
  bool tags = true;
  bool pages = false;
  bool animation = false;
};

/// Returns the format with that ending, or null if there is none.
const Format* findFormat(const std::string& ending);
/// Returns the format with that ending, and throws if there is none.
const Format& formatNamed(const std::string& ending);
/// Returns the first format with that saver, or null if there is none.
const Format* formatSavedBy(const std::string& saver);

}  // namespace xbin::cli::photographs
