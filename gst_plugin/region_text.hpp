// Reads the `regions` and `roi-types` properties.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "video/settings.hpp"

namespace xbin::gst {

struct FixedBoxes {
  std::vector<video::Box> boxes;
  std::string fault;  ///< Empty unless the text is malformed.
};

/// "x,y,w,h;x,y,w,h", in whole pixels, with spaces anywhere between the parts.
FixedBoxes parseRegions(std::string_view text);

/// "face,plate" or "*".
class RoiTypes {
 public:
  explicit RoiTypes(std::string_view text = {});

  bool empty() const { return names_.empty(); }
  /// In any letter case. The name may be null.
  bool includes(const char* name) const;

 private:
  std::vector<std::string> names_;
};

}  // namespace xbin::gst
