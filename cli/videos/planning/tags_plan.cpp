// This file chooses the tags and chapters of an output. Only the tags that are listed here pass,
// since others may hold unfiltered pictures.
#include <map>

#include "videos/planning/plan.hpp"

extern "C" {
#include <libavutil/avstring.h>
}

namespace xbin::cli::videos {
namespace {

/// These tags are kept, unless the job hides people.
constexpr const char* kDescriptiveTags =
    "album,album_artist,artist,author,comment,composer,copyright,creation_time,date,description,"
    "episode_id,genre,keywords,location,make,model,network,show,synopsis,title,track";

/// These tags only describe how the input was stored, so they are dropped without telling the user.
constexpr const char* kTechnicalTags =
    "_statistics_tags,_statistics_writing_app,_statistics_writing_date_utc,alpha_mode,bps,"
    "compatible_brands,duration,encoder,handler_name,major_brand,minor_version,number_of_bytes,"
    "number_of_frames,rotate,software,stereo_mode,timecode,vendor_id,"
    // The remaining ones occur in FLV files.
    "audiocodecid,audiodatarate,audiosamplerate,audiosamplesize,datastream,filesize,framerate,"
    "height,stereo,videocodecid,videodatarate,width";

/// Returns a tag's key without what a container adds to it. For example, both
/// "com.apple.quicktime.location.ISO6709" and "LOCATION-eng" give "location".
std::string plainKey(std::string key) {
  for (char& letter : key) letter = static_cast<char>(av_tolower(letter));
  constexpr std::string_view kApple = "com.apple.quicktime.";
  if (key.starts_with(kApple)) key.erase(0, kApple.size());
  if (key == "location.iso6709") return "location";
  const bool endsInLanguage = key.size() > 4 && key[key.size() - 4] == '-';
  return endsInLanguage ? key.substr(0, key.size() - 4) : key;
}

/// Returns the language's code as the container needs it. Some languages have two codes. A MOV
/// stores a language as a number, which FFmpeg finds under only one of them.
std::string languageFor(const Container& container, const std::string& code) {
  static const std::map<std::string, std::string> kInMov = {
      {"cym", "wel"}, {"cze", "ces"}, {"deu", "ger"}, {"ell", "gre"}, {"eus", "baq"},
      {"fas", "per"}, {"fre", "fra"}, {"hye", "arm"}, {"isl", "ice"}, {"kat", "geo"},
      {"mkd", "mac"}, {"msa", "may"}, {"nld", "dut"}, {"nob", "nor"}, {"rum", "ron"},
      {"slo", "slk"}, {"sqi", "alb"}, {"swe", "sve"}, {"zho", "chi"}};
  // An input that is a MOV may give any of these codes. All but "sve" are valid in ISO 639.
  if (container.format != "mov") return code == "sve" ? "swe" : code;
  const auto found = kInMov.find(code);
  return found == kInMov.end() ? code : found->second;
}

Tags keptTags(const AVDictionary* tags, const Target& target, Plan& plan) {
  // Only the formats of animations hold no tags, and they are also the ones without sound.
  const bool holdsTags = plan.container->soundEncoder != nullptr;
  Tags kept;
  for (const AVDictionaryEntry* tag = nullptr;
       (tag = av_dict_get(tags, "", tag, AV_DICT_IGNORE_SUFFIX)) != nullptr;) {
    const std::string key = plainKey(tag->key);
    const auto isIn = [&](const char* list) {
      return (std::string(",") + list + ",").find("," + key + ",") != std::string::npos;
    };
    if (key == "language") {
      kept.emplace_back(key, languageFor(*plan.container, tag->value));
    } else if (holdsTags && !target.anonymous && isIn(kDescriptiveTags)) {
      kept.emplace_back(key, tag->value);
    } else if (key == "location") {
      plan.omissions.leftOut.emplace_back("the location");
    } else if (!isIn(kTechnicalTags)) {
      plan.omissions.leftOut.emplace_back(target.anonymous || !holdsTags ? "the tags"
                                                                         : "some tags");
    }
  }
  return kept;
}

void planTimecode(const Source& source, const Target& target, Plan& plan) {
  const auto timecodeIn = [](const AVDictionary* tags) {
    return av_dict_get(tags, "timecode", nullptr, 0);
  };
  const AVDictionaryEntry* timecode = timecodeIn(source.video->metadata);
  if (timecode == nullptr) timecode = timecodeIn(source.header.context().metadata);
  for (const AVStream* stream : source.header.streams()) {
    if (timecode == nullptr) timecode = timecodeIn(stream->metadata);
  }
  if (timecode == nullptr) return;
  // A camera's timecode is often the time of day, so it is left out when people are hidden.
  if (target.anonymous || plan.container->soundEncoder == nullptr) {
    plan.omissions.leftOut.emplace_back("the timecode");
  } else {
    plan.tags.emplace_back("timecode", timecode->value);
  }
}

void planChapters(const Source& source, const Target& target, Plan& plan) {
  const AVFormatContext& input = source.header.context();
  for (const AVChapter* chapter : std::span(input.chapters, input.nb_chapters)) {
    if (!plan.container->holdsMetadata()) {
      plan.omissions.leftOut.emplace_back("the chapters");
      return;
    }
    const AVDictionaryEntry* title = av_dict_get(chapter->metadata, "title", nullptr, 0);
    if (title != nullptr && target.anonymous)
      plan.omissions.leftOut.emplace_back("the chapters' titles");
    // An MP4 cannot hold a chapter without a title, so a missing or hidden title becomes a number.
    plan.chapterTitles.push_back(title != nullptr && !target.anonymous
                                     ? title->value
                                     : "Chapter " + std::to_string(plan.chapterTitles.size() + 1));
  }
}

}  // namespace

void planTags(const Source& source, const Target& target, Plan& plan) {
  plan.tags = keptTags(source.header.context().metadata, target, plan);
  plan.video.tags = keptTags(source.video->metadata, target, plan);
  for (TrackPlan& track : plan.tracks) track.tags = keptTags(track.stream->metadata, target, plan);
  planTimecode(source, target, plan);
  planChapters(source, target, plan);
}

}  // namespace xbin::cli::videos
