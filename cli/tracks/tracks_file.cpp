// This file parses tracks strictly and names each mistake, since a dropped box would leave a face
// showing.
#include "tracks/tracks_file.hpp"

#include <glib.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>
#include <set>

#include "text.hpp"

namespace xbin::cli {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;

constexpr int kTracksVersion = 1;
/// No number in the file may be larger than this, since the arithmetic on boxes could overflow.
constexpr double kLargestJsonNumber = 1e9;

std::string sha256Of(const fs::path& path) {
  const std::unique_ptr<GChecksum, decltype(&g_checksum_free)> sum(
      g_checksum_new(G_CHECKSUM_SHA256), g_checksum_free);
  std::ifstream file(path, std::ios::binary);
  std::vector<char> block(1 << 20);
  while (file.read(block.data(), std::ssize(block)).gcount() > 0)
    g_checksum_update(sum.get(), reinterpret_cast<const guchar*>(block.data()), file.gcount());
  return g_checksum_get_string(sum.get());
}

/// Rounds to a multiple of 1 / scale. Adding zero turns -0.0 into 0.0.
double rounded(double value, double scale) { return std::round(value * scale) / scale + 0.0; }

/// Returns the file's text in UTF-8. Editors on Windows may save UTF-16 with a byte-order mark,
/// which is converted. Other encodings differ from UTF-8 only within names and notes, which are
/// ignored, so invalid bytes are simply replaced.
std::string textOf(const fs::path& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error(std::generic_category().message(errno));
  const std::string bytes(std::istreambuf_iterator<char>(file), {});
  const bool isUtf16 = bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
  const std::unique_ptr<gchar, decltype(&g_free)> text(
      isUtf16
          ? g_convert(bytes.data(), std::ssize(bytes), "UTF-8", "UTF-16", nullptr, nullptr, nullptr)
          : g_utf8_make_valid(bytes.data(), std::ssize(bytes)),
      g_free);
  if (!text) throw std::runtime_error("its UTF-16 is damaged");
  return text.get();
}

Json parseJson(const std::string& text) try {
  // The library would keep only the last of two equal keys, and so drop boxes silently. So the text
  // is parsed twice: first to look for repeated keys, and then to build the result.
  std::vector<std::set<std::string>> keys;
  const auto refuseRepeats = [&](int /*depth*/, Json::parse_event_t event, const Json& value) {
    if (event == Json::parse_event_t::object_start) keys.emplace_back();
    if (event == Json::parse_event_t::object_end) keys.pop_back();
    if (event == Json::parse_event_t::key && !keys.back().insert(value.get<std::string>()).second)
      throw std::runtime_error(value.dump() + " stands twice within one pair of braces");
    // The first parse discards each object. With a callback, keeping them would take time that is
    // quadratic in a list's length.
    return event != Json::parse_event_t::object_end;
  };
  Json root;
  for (const auto& watcher : {Json::parser_callback_t(refuseRepeats), Json::parser_callback_t()})
    root = Json::parse(text, watcher, /*allow_exceptions=*/true, /*ignore_comments=*/true);
  return root;
} catch (const Json::exception& error) {
  // The library's message begins with a code in brackets, which means nothing to a user.
  const std::string_view message = error.what();
  throw std::runtime_error(std::string(message.substr(message.find("] ") + 2)));
}

std::string nameOf(const char* key, std::string_view owner) {
  return '"' + std::string(key) + "\" of " + std::string(owner);
}

/// Returns a member that the object must have. `owner` names the object in the error's message.
const Json& member(const Json& object, const char* key, std::string_view owner) {
  if (!object.contains(key))
    throw std::runtime_error(std::string(owner) + " has no \"" + key + "\"");
  return object[key];
}

const Json& listIn(const Json& object, const char* key, std::string_view owner) {
  if (!member(object, key, owner).is_array())
    throw std::runtime_error(nameOf(key, owner) + " must be a list in square brackets");
  return object[key];
}

double numberIn(const Json& object, const char* key, std::string_view owner) {
  const Json& value = member(object, key, owner);
  const std::string name = nameOf(key, owner);
  if (!value.is_number()) throw std::runtime_error(name + " must be a number, without quotes");
  if (std::abs(value.get<double>()) > kLargestJsonNumber)
    throw std::runtime_error(name + " is too large");
  return value.get<double>();
}

Track parseTrack(const Json& object, const std::string& name) {
  std::vector<TimedBox> boxes;
  for (const Json& entry : listIn(object, "boxes", name)) {
    const std::string owner = "box " + std::to_string(boxes.size() + 1) + " of " + name;
    const auto number = [&](const char* key) { return numberIn(entry, key, owner); };
    boxes.push_back(
        {number("time"), {number("x"), number("y"), number("width"), number("height")}});
    if (boxes.back().box.empty() || boxes.back().box.longerSide() <= 1)
      throw std::runtime_error(owner + " has no size. Its width and height count pixels");
  }
  if (boxes.empty()) throw std::runtime_error(name + " has no boxes");
  std::ranges::sort(boxes, {}, &TimedBox::time);
  if (const auto twin = std::ranges::adjacent_find(boxes, {}, &TimedBox::time); twin != boxes.end())
    throw std::runtime_error(name + " has two boxes at the time " + Json(twin->time).dump());
  return {std::move(boxes), object.contains("face") && object["face"] == true};
}

/// Throws if the track lies outside the input's time or picture. It was then probably typed in
/// other units, and what it was meant to cover would show.
void checkTrackBounds(const Track& track, const std::string& name, const Description& input) {
  // The stated length may be an estimate, so this test is generous. The job's conclude() catches
  // the tracks that miss by less.
  if (input.seconds > 0 && track.boxes.front().time > 2 * input.seconds + 60) {
    throw std::runtime_error(name + " lies outside the input's " +
                             Json(rounded(input.seconds, 100)).dump() + " seconds");
  }
  vision::Rect path;
  for (const TimedBox& entry : track.boxes) path = path.joined(entry.box);
  if (path.clipped({0, 0, 1.0 * input.width, 1.0 * input.height}).empty()) {
    throw std::runtime_error(name + " lies outside the input's " +
                             sizeText(input.width, input.height) + " pixels");
  }
}

Tracks parseTracks(const Json& root, const fs::path& input, const Description& description) {
  if (numberIn(root, "version", "the file") != kTracksVersion) {
    throw std::runtime_error("it is of version " + root["version"].dump() +
                             ", and this program reads version " + std::to_string(kTracksVersion));
  }
  if (member(member(root, "video", "the file"), "sha256", "\"video\"") != sha256Of(input))
    throw std::runtime_error("it belongs to another video or photograph. Run --find on this one");

  Tracks tracks;
  for (const Json& object : listIn(root, "tracks", "the file")) {
    const std::string entry = "entry " + std::to_string(tracks.size() + 1) + " of \"tracks\"";
    const double number = numberIn(object, "id", entry);
    const auto id = static_cast<int>(number);
    if (id != number || id < 0)
      throw std::runtime_error("\"id\" of " + entry + " must be a whole number, from 0 up");
    const std::string name = "track " + std::to_string(id);
    if (!tracks.emplace(id, parseTrack(object, name)).second)
      throw std::runtime_error("two tracks have the id " + std::to_string(id));
    checkTrackBounds(tracks[id], name, description);
  }
  return tracks;
}

}  // namespace

void writeTracks(const fs::path& file, const Tracks& tracks, const fs::path& input,
                 const Description& description) {
  const nlohmann::ordered_json video = {{"name", input.filename().string()},
                                        {"width", description.width},
                                        {"height", description.height},
                                        {"sha256", sha256Of(input)}};
  // Each box has one line, which is easier to edit than the library's own layout.
  std::ofstream out(file);
  out << "{\n  \"version\": " << kTracksVersion << ",\n  \"video\": "
      << video.dump(-1, ' ', /*ensure_ascii=*/true, Json::error_handler_t::replace)
      << ",\n  \"tracks\": [";
  for (const auto& [id, track] : tracks) {
    out << (id == tracks.begin()->first ? "" : ",") << "\n    {\"id\": " << id
        << ", \"face\": true, \"boxes\": [";
    for (const auto& [time, box] : simplified(track.boxes)) {
      out << (time == track.boxes.front().time ? "" : ",") << "\n      "
          << nlohmann::ordered_json{{"time", rounded(time, 1e6)},
                                    {"x", rounded(box.x, 100)},
                                    {"y", rounded(box.y, 100)},
                                    {"width", rounded(box.width, 100)},
                                    {"height", rounded(box.height, 100)}};
    }
    out << "\n    ]}";
  }
  out << "\n  ]\n}\n";
  out.close();
  if (!out) throw std::system_error(errno, std::generic_category(), "Cannot write its tracks");
}

Tracks readTracks(const fs::path& file, const fs::path& input, const Description& description) try {
  return parseTracks(parseJson(textOf(file)), input, description);
} catch (const std::runtime_error& error) {
  throw std::runtime_error("Cannot use " + file.string() + ": " + error.what() + ".");
}

}  // namespace xbin::cli
