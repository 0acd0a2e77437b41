// Parses `roi-types`, and matches the names of detected boxes against it.
#include "properties/roi_types.hpp"

#include <algorithm>

#include "properties/typed_text.hpp"

namespace xbin::properties {

RoiTypes::RoiTypes(std::string_view text) {
  // A name that kept a stray separator, quote or bracket would match nothing, and so uncover every
  // face. But a detector's own name may contain one, so each is listed both as typed and without.
  const std::string clean = caseFolded(text);
  const auto add = [&](std::string_view name) {
    if (!name.empty()) names_.emplace_back(name);
  };
  for (const std::string_view part : split(clean, ",;\n")) {
    add(trimmed(part, " \t\r\"'"));
    for (const std::string_view name : split(part, "|\t\r")) add(trimmed(name, " \"'`[](){}<>"));
  }
}

bool RoiTypes::includes(const char* name) const {
  const auto has = [&](std::string_view wanted) {
    return std::find(names_.begin(), names_.end(), wanted) != names_.end();
  };
  return has("*") || (name != nullptr && has(trimmed(caseFolded(name))));
}

bool RoiTypes::nearlyIncludes(const char* name) const {
  if (name == nullptr) return false;
  const std::string seen = caseFolded(name);
  return std::any_of(names_.begin(), names_.end(), [&](const std::string& listed) {
    return (listed.size() == seen.size() + 1 && listed.starts_with(seen)) ||
           (seen.size() == listed.size() + 1 && seen.starts_with(listed));
  });
}

}  // namespace xbin::properties
