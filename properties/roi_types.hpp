// The `roi-types` property, which names the kinds of detected box to filter.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace xbin::properties {

/// A list such as "face,plate" or "*". It may have the brackets and quotes of any programming
/// language.
class RoiTypes {
 public:
  explicit RoiTypes(std::string_view text = {});

  bool empty() const { return names_.empty(); }
  /// Returns whether the name is listed, in any letter case, or "*" is. The name may be null.
  bool includes(const char* name) const;
  /// Returns whether the name differs from a listed one only by one more or one less letter at its
  /// end, as a plural does.
  bool nearlyIncludes(const char* name) const;

  bool operator==(const RoiTypes&) const = default;

 private:
  std::vector<std::string> names_;
};

}  // namespace xbin::properties
