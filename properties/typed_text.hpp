// Helpers for parsing text as people type and paste it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace xbin::properties {

/// Returns valid UTF-8 in which unusual spaces, typographic quotes, the minus sign and full-width
/// punctuation have become ASCII.
std::string plain(std::string_view text);
/// Returns plain(text) with its letter case folded.
std::string caseFolded(std::string_view text);

std::string_view trimmed(std::string_view text, std::string_view junk = " \t\r\n");
/// The parts are trimmed, and may be empty.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);

}  // namespace xbin::properties
