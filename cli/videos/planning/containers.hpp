// The formats that can be written, and the codecs that go into each.
#pragma once

#include <string_view>
#include <vector>

#include "videos/ffmpeg.hpp"

namespace xbin::cli::videos {

/// How a container says when a packet is due.
enum class Timing {
  EditLists,   ///< By timestamps, and it can hide what comes before the start.
  Timestamps,  ///< By timestamps alone.
  Counting,    ///< By the packet's number. All tracks begin together and have no gaps.
  Delays,      ///< By how long each frame of an animation stays.

};

/// Encoders go by their names in FFmpeg.
struct Container {
  std::string_view format;  ///< As a Target has it.
  const char* muxer;
  Timing timing;
  std::vector<std::string_view> videoEncoders;  ///< The usual one comes first.
  /// These are taken only for an input that has their codec.
  std::vector<std::string_view> sameCodecEncoders = {};
  const char* soundEncoder = nullptr;
  const char* losslessSoundEncoder = nullptr;
  const char* subtitleEncoder = nullptr;

  bool isQuickTime() const { return timing == Timing::EditLists; }
  /// Whether it can hold chapters, a timecode and the description of the colours.
  bool holdsMetadata() const { return timing == Timing::EditLists || timing == Timing::Timestamps; }
};

/// Null if the format cannot be written.
const Container* containerFor(std::string_view format);

}  // namespace xbin::cli::videos
