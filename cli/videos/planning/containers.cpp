// This file holds the table of containers.
#include "videos/planning/containers.hpp"

#include <algorithm>

namespace xbin::cli::videos {

const Container* containerFor(std::string_view format) {
  static const std::vector<Container> containers = {
      {.format = "mp4",
       .muxer = "mp4",
       .timing = Timing::EditLists,
       .videoEncoders = {"libx264", "libx265"},
       .sameCodecEncoders = {"libvpx-vp9"},
       .soundEncoder = "aac",
       .subtitleEncoder = "mov_text"},
      {.format = "mov",
       .muxer = "mov",
       .timing = Timing::EditLists,
       .videoEncoders = {"libx264", "libx265", "prores_ks", "png"},
       .sameCodecEncoders = {"mjpeg", "qtrle"},
       .soundEncoder = "aac",
       .losslessSoundEncoder = "alac",
       .subtitleEncoder = "mov_text"},
      {.format = "mkv",
       .muxer = "matroska",
       .timing = Timing::Timestamps,
       .videoEncoders = {"libx264", "libx265", "ffv1"},
       .sameCodecEncoders = {"libvpx-vp9", "mjpeg", "prores_ks"},
       .soundEncoder = "aac",
       .losslessSoundEncoder = "flac",
       .subtitleEncoder = "ass"},
      {.format = "webm",
       .muxer = "webm",
       .timing = Timing::Timestamps,
       .videoEncoders = {"libvpx-vp9"},
       .soundEncoder = "libopus",
       .subtitleEncoder = "webvtt"},
      // The sound is PCM because other encoders add a delay at the start, which an AVI cannot hide.
      {.format = "avi",
       .muxer = "avi",
       .timing = Timing::Counting,
       .videoEncoders = {"libx264", "ffv1"},
       .sameCodecEncoders = {"mjpeg"},
       .soundEncoder = "pcm_s16le",
       .losslessSoundEncoder = "pcm_s24le"},
      {.format = "gif", .muxer = "gif", .timing = Timing::Delays, .videoEncoders = {"gif"}},
      {.format = "apng", .muxer = "apng", .timing = Timing::Delays, .videoEncoders = {"apng"}},
  };
  if (format == "m4v") format = "mp4";
  if (format == "png") format = "apng";
  const auto found = std::find_if(containers.begin(), containers.end(),
                                  [&](const Container& each) { return each.format == format; });
  return found == containers.end() ? nullptr : &*found;
}

}  // namespace xbin::cli::videos
