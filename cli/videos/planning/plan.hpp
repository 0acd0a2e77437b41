// Decides what goes into an output, and how. Nothing is written that a plan does not list.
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
  PictureFormat filtered;  ///< What the core gets.
  /// How the pixels are rotated, because the container cannot say which way is up.
  vision::Orientation rotation;
  PictureFormat encoded;  ///< What the encoder gets. For a GIF, the palette is made from this.
  Fields fields = Fields::Progressive;
  AVRational timeBase = {};
  Tags tags;
};

/// A track of sound or subtitles.
struct TrackPlan {
  const AVStream* stream = nullptr;
  const AVCodec* encoder = nullptr;  ///< Null if it is copied.
  Tags tags;
};

struct Plan {
  const Container* container = nullptr;
  VideoPlan video;
  std::vector<TrackPlan> tracks;
  Tags tags;
  std::vector<std::string> chapterTitles;  ///< One for each of the input's chapters, or none.
  std::int64_t origin = 0;                 ///< The input's time that becomes 0, in microseconds.
  Omissions omissions;
};

/// It throws if the source cannot be written in the target's format at all.
Plan planFor(const Source& source, const Target& target);

// The steps of planFor, in their order. Each adds to the plan and to its omissions.
void planVideo(const Source& source, const Target& target, Plan& plan);
void planTracks(const Source& source, const Target& target, Plan& plan);
void planTags(const Source& source, const Target& target, Plan& plan);

/// The input's own format where that can be written, and else the most common one that loses
/// nothing.
std::string defaultFormat(const Source& source);

}  // namespace xbin::cli::videos
