// The picture that shows each track's face with its number.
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
  /// Keeps a small copy of the face, if it shows better here than so far. It is in stored pixels.
  void consider(const vision::Face& face, const vision::View& view);
  /// Writes a PNG. `withTimes` adds when each track begins and ends.
  void write(const std::filesystem::path& file, const Tracks& tracks, bool withTimes) const;

 private:
  struct Portrait {
    double merit = -1;
    std::vector<std::uint8_t> rgb;
  };

  std::map<int, Portrait> portraits_;
};

}  // namespace xbin::cli
