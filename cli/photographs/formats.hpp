// The formats in which a photograph can be written, and what each can hold.
#pragma once

#include <string>
#include <vector>

namespace xbin::cli::photographs {

struct Format {
  std::vector<std::string> endings;  ///< The first is the usual one.
  std::string saver;                 ///< libvips' name for it, which is also its loader's.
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

/// It is null if no format has that ending.
const Format* findFormat(const std::string& ending);
/// It throws if no format has that ending.
const Format& formatNamed(const std::string& ending);
/// The first format with that saver, or null.
const Format* formatSavedBy(const std::string& saver);

}  // namespace xbin::cli::photographs
