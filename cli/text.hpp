// These helpers build the sentences that the command prints.
#pragma once

#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

namespace xbin::cli {

/// Returns a count with its noun, such as "1 face" or "3 faces".
inline std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

/// Returns the items as a list, such as "a", "a and b" or "a, b and c".
inline std::string listed(const std::vector<std::string>& items, const char* last = " and ") {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i)
    text += (i == 0 ? "" : i + 1 == items.size() ? last : ", ") + items[i];
  return text;
}

/// Returns a size such as "1280x720".
inline std::string sizeText(std::int64_t width, std::int64_t height) {
  return std::to_string(width) + "x" + std::to_string(height);
}

/// Returns a duration such as "1:05" or "2:01:05".
inline std::string clockText(double seconds) {
  const std::int64_t whole = std::llround(seconds);
  const auto twoDigits = [](std::int64_t n) { return (n < 10 ? ":0" : ":") + std::to_string(n); };
  if (whole < 3600) return std::to_string(whole / 60) + twoDigits(whole % 60);
  return std::to_string(whole / 3600) + twoDigits(whole / 60 % 60) + twoDigits(whole % 60);
}

}  // namespace xbin::cli
