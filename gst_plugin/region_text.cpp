#include "region_text.hpp"

#include <glib.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <memory>
#include <stdexcept>

namespace xbin::gst {
namespace {

std::string taken(gchar* text) {
  const std::unique_ptr<gchar, decltype(&g_free)> owner(text, g_free);
  return text;
}

/// Valid UTF-8 in which pasted text's odd spaces and wide punctuation have become plain ones.
std::string plain(std::string_view text) {
  if (text.empty()) return {};
  const std::string valid = taken(g_utf8_make_valid(text.data(), static_cast<gssize>(text.size())));
  const std::string normal = taken(g_utf8_normalize(valid.c_str(), -1, G_NORMALIZE_NFKC));
  std::string result;
  for (const gchar* at = normal.c_str(); *at != '\0'; at = g_utf8_next_char(at)) {
    // Such as a byte-order mark, or a space of no width.
    if (g_unichar_type(g_utf8_get_char(at)) == G_UNICODE_FORMAT) continue;
    result.append(at, g_utf8_skip[static_cast<guchar>(*at)]);
  }
  return result;
}

std::string_view trimmed(std::string_view text, std::string_view junk = " \t\r\n") {
  text.remove_prefix(std::min(text.find_first_not_of(junk), text.size()));
  return text.substr(0, text.find_last_not_of(junk) + 1);
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> parts;
  for (std::size_t begin = 0; begin <= text.size();) {
    const std::size_t end = std::min(text.find_first_of(separators, begin), text.size());
    parts.push_back(trimmed(text.substr(begin, end - begin)));
    begin = end + 1;
  }
  return parts;
}

int parseNumber(const std::string& name, std::string_view text, bool mayBeNegative) {
  const auto fail = [&](const char* problem) {
    throw std::invalid_argument(name + " is \"" + std::string(text) + "\", " + problem);
  };
  const char* first = text.data() + (text.starts_with('+') && !text.starts_with("+-") ? 1 : 0);
  int value = 0;
  const auto [end, error] = std::from_chars(first, text.data() + text.size(), value);
  if (error == std::errc::result_out_of_range) fail("which is too large");
  if (error != std::errc() || end != text.data() + text.size()) fail("but must be a whole number");
  if (value < 0 && !mayBeNegative) fail("but must not be negative");
  return value;
}

video::Box parseBox(std::string_view text) {
  const std::vector<std::string_view> parts = split(text, ",");
  if (parts.size() != 4) {
    throw std::invalid_argument("it has " + std::to_string(parts.size()) +
                                " part(s), but must have four, as in x,y,w,h;x,y,w,h");
  }
  const auto number = [&](int i, const char* name) -> double {
    return parseNumber(name, parts[i], i < 2);
  };
  return {number(0, "x"), number(1, "y"), number(2, "the width"), number(3, "the height")};
}

std::string folded(std::string_view name) {
  return taken(g_utf8_casefold(plain(name).c_str(), -1));
}

}  // namespace

FixedBoxes parseRegions(std::string_view text) {
  const std::string clean = plain(text);
  FixedBoxes result;
  for (const std::string_view part : split(clean, ";")) {
    try {
      if (!part.empty()) result.boxes.push_back(parseBox(part));
    } catch (const std::invalid_argument& fault) {
      return {{},
              "box " + std::to_string(result.boxes.size() + 1) + " (\"" + std::string(part) +
                  "\"): " + fault.what()};
    }
  }
  return result;
}

RoiTypes::RoiTypes(std::string_view text) {
  // A name that kept a stray separator or quote would match nothing, and so uncover every face.
  const std::string clean = folded(text);
  for (const std::string_view part : split(clean, ",;\n")) {
    const std::string_view name = trimmed(part, " \t\r\"'");
    if (!name.empty()) names_.emplace_back(name);
  }
}

bool RoiTypes::includes(const char* name) const {
  const auto has = [&](std::string_view wanted) {
    return std::find(names_.begin(), names_.end(), wanted) != names_.end();
  };
  return has("*") || (name != nullptr && has(trimmed(folded(name))));
}

}  // namespace xbin::gst
