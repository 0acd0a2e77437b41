// This file makes the contact sheet of --find, which shows each track's face with its number.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <vector>

#include "tracks/tracks.hpp"
#include "vision/view.hpp"

namespace xbin::cli {

class Sheet {
 public:
  /// Keeps a thumbnail of the face, if this view of it is clearly better than its track's best so
  /// far. The face's box is in stored pixels.
  void consider(const vision::Face& face, const vision::View& view);
  /// Writes the sheet as a PNG. With `withTimes`, each caption also says when its track begins and
  /// ends.
  void write(const std::filesystem::path& file, const Tracks& tracks, bool withTimes) const;

 private:
  struct Portrait {
    double merit = -1;
    std::vector<std::uint8_t> rgb;
  };

  std::map<int, Portrait> portraits_;
};

}  // namespace xbin::cli
