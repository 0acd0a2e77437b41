// A Plan says what goes into a video's output, and how. The files in planning/ make all these
// decisions, and those in writing/ carry them out. Nothing is written that the plan does not list.
#pragma once

#include <utility>
#include <vector>

#include "media.hpp"
#include "videos/planning/containers.hpp"
#include "videos/reading/source.hpp"

namespace xbin::cli::videos {

using Tags = std::vector<std::pair<std::string, std::string>>;

struct VideoPlan {
  const AVCodec* encoder = nullptr;
  /// The core filters the frames in this format.
  PictureFormat filtered;
  /// The pixels are rotated by this before encoding, if the container cannot store an orientation.
  vision::Orientation rotation;
  /// The encoder gets the frames in this format. For a GIF, the palette is made from such frames.
  PictureFormat encoded;
  Fields fields = Fields::Progressive;
  AVRational timeBase = {};
  Tags tags;
};

/// A TrackPlan says how one track of sound or subtitles is written.
struct TrackPlan {
  const AVStream* stream = nullptr;
  /// The encoder is null if the packets are copied as they are.
  const AVCodec* encoder = nullptr;
  Tags tags;
};

struct Plan {
  const Container* container = nullptr;
  VideoPlan video;
  std::vector<TrackPlan> tracks;
  Tags tags;
  /// There is a title for each of the input's chapters, or none if the chapters are left out.
  std::vector<std::string> chapterTitles;
  /// This time of the input, in microseconds, becomes time 0 of the output.
  std::int64_t origin = 0;
  Omissions omissions;
};

/// Makes the plan. It throws if the source cannot be written in the target's format at all.
Plan planFor(const Source& source, const Target& target);

// planFor() calls these three in this order. Each adds to the plan and to its omissions.
void planVideo(const Source& source, const Target& target, Plan& plan);
void planTracks(const Source& source, const Target& target, Plan& plan);
void planTags(const Source& source, const Target& target, Plan& plan);

/// Returns the input's own format if that can be written. Otherwise it returns MP4, or MKV if that
/// loses less.
std::string defaultFormat(const Source& source);

}  // namespace xbin::cli::videos
