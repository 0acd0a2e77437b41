// Text as people type and paste it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace xbin::properties {

/// Valid UTF-8 in which odd spaces, quotes, dashes and wide punctuation have become plain ones.
std::string plain(std::string_view text);
/// The same in one letter case.
std::string caseFolded(std::string_view text);

std::string_view trimmed(std::string_view text, std::string_view junk = " \t\r\n");
/// The parts are trimmed, and may be empty.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);

}  // namespace xbin::properties
