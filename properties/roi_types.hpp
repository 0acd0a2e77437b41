// The `roi-types` property.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace xbin::properties {

/// "face,plate" or "*", also as a list in the brackets and quotes of any language.
class RoiTypes {
 public:
  explicit RoiTypes(std::string_view text = {});

  bool empty() const { return names_.empty(); }
  /// In any letter case. The name may be null.
  bool includes(const char* name) const;
  /// Whether the name is one letter short of a listed one, or the reverse, as with a plural.
  bool nearlyIncludes(const char* name) const;

  bool operator==(const RoiTypes&) const = default;

 private:
  std::vector<std::string> names_;
};

}  // namespace xbin::properties
