// This file chooses the container of an output, and puts its plan together.
#include "videos/planning/plan.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

extern "C" {
#include <libavutil/avstring.h>
}

namespace xbin::cli::videos {
namespace {

/// Returns the value of Plan::origin.
std::int64_t originOf(const Source& source, const Plan& plan) {
  const std::int64_t picture =
      av_rescale_q(source.first->pts, source.video->time_base, kMicroseconds);
  // In MP4, MOV and Matroska a late start is intended, so it is kept if the output can hold it. In
  // other inputs, the first timestamp is only what a broadcast's clock showed.
  if (source.header.isFormat("mov,matroska") && plan.container->holdsMetadata())
    return std::min<std::int64_t>(picture, 0);
  if (plan.tracks.empty()) return picture;
  const std::int64_t start = std::llround(source.start() * AV_TIME_BASE);
  // Sound that begins before 0 is an encoder's delay, or a part of a packet that a trim hides.
  return source.header.isFormat("mov,matroska")
             ? std::max(start, std::min<std::int64_t>(picture, 0))
             : start;
}

void removeRepeats(std::vector<std::string>& list) {
  for (auto each = list.begin(); each != list.end(); ++each)
    list.erase(std::remove(each + 1, list.end(), *each), list.end());
}

}  // namespace

Plan planFor(const Source& source, const Target& target) {
  Plan plan;
  plan.container = containerFor(target.format);
  if (plan.container == nullptr) {
    throw std::runtime_error("A video cannot be written as ." + target.format +
                             ". Choose .mp4, .mov, .mkv, .webm, .avi, .gif or .png.");
  }
  if (source.stats.damaged) plan.omissions.losses.emplace_back("the parts that are damaged");
  planVideo(source, target, plan);
  planTracks(source, target, plan);
  planTags(source, target, plan);
  plan.origin = originOf(source, plan);
  removeRepeats(plan.omissions.leftOut);
  return plan;
}

std::string defaultFormat(const Source& source) {
  const Demuxer& header = source.header;
  for (const char* ending : {"m4v", "mp4", "mov", "mkv", "webm", "avi", "apng"}) {
    if (av_match_ext(source.path.filename().c_str(), ending) != 0) return ending;
  }
  if (header.isFormat("apng")) return "png";
  if (header.isFormat("gif")) return "gif";
  const auto losses = [&](const char* format) {
    return planFor(source, {.format = format}).omissions.losses.size();
  };
  const std::size_t inMp4 = losses("mp4");
  return inMp4 == 0 || inMp4 <= losses("mkv") ? "mp4" : "mkv";
}

}  // namespace xbin::cli::videos
