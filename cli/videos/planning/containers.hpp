// This file describes the container formats that can be written, and the codecs that go into each.
#pragma once

#include <string_view>
#include <vector>

#include "videos/ffmpeg.hpp"

namespace xbin::cli::videos {

/// Timing says how a container stores when each packet is due.
enum class Timing {
  /// It has timestamps, and edit lists that can hide what comes before the start (MP4, MOV).
  EditLists,
  /// It has timestamps alone (Matroska, WebM).
  Timestamps,
  /// A packet's number gives its time, so all tracks begin together and have no gaps (AVI).
  Counting,
  /// Each frame of an animation says how long it stays (GIF, APNG).
  Delays,

};

/// The muxer and the encoders are given by their names in FFmpeg. A null name means that there is
/// none.
struct Container {
  /// This is the file name's ending, as in Target::format.
  std::string_view format;
  const char* muxer;
  Timing timing;
  std::vector<std::string_view> videoEncoders;  ///< The usual one comes first.
  /// These encoders are used only for an input that already has their codec.
  std::vector<std::string_view> sameCodecEncoders = {};
  const char* soundEncoder = nullptr;
  const char* losslessSoundEncoder = nullptr;
  const char* subtitleEncoder = nullptr;

  bool isQuickTime() const { return timing == Timing::EditLists; }
  /// Returns whether the container can hold chapters, a timecode and the description of the
  /// colours.
  bool holdsMetadata() const { return timing == Timing::EditLists || timing == Timing::Timestamps; }
};

/// Returns the container for a file name's ending, or null if that format cannot be written.
const Container* containerFor(std::string_view format);

}  // namespace xbin::cli::videos
