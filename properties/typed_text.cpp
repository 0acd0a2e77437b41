// Normalises text with GLib's Unicode functions, and trims and splits it.
#include "properties/typed_text.hpp"

#include <glib.h>

#include <algorithm>
#include <memory>

namespace xbin::properties {
namespace {

std::string taken(gchar* text) {
  const std::unique_ptr<gchar, decltype(&g_free)> owner(text, g_free);
  return text;
}

}  // namespace

std::string plain(std::string_view text) {
  if (text.empty()) return {};
  const std::string valid = taken(g_utf8_make_valid(text.data(), static_cast<gssize>(text.size())));
  const std::string normal = taken(g_utf8_normalize(valid.c_str(), -1, G_NORMALIZE_NFKC));
  std::string result;
  for (const gchar* at = normal.c_str(); *at != '\0'; at = g_utf8_next_char(at)) {
    constexpr gunichar kMinusSign = 0x2212;
    const GUnicodeType type = g_unichar_type(g_utf8_get_char(at));
    if (type == G_UNICODE_INITIAL_PUNCTUATION || type == G_UNICODE_FINAL_PUNCTUATION) {
      result += '"';
    } else if (g_utf8_get_char(at) == kMinusSign) {
      result += '-';
    } else if (type != G_UNICODE_FORMAT) {  // This drops byte-order marks and zero-width spaces.
      result.append(at, g_utf8_skip[static_cast<guchar>(*at)]);
    }
  }
  return result;
}

std::string_view trimmed(std::string_view text, std::string_view junk) {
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

std::string caseFolded(std::string_view text) {
  return taken(g_utf8_casefold(plain(text).c_str(), -1));
}

}  // namespace xbin::properties
