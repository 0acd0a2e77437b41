// This file decides which of a photograph's metadata reaches its output. Only listed fields pass,
// since XMP, IPTC and a maker's notes can each hold an unfiltered copy of the picture.
#pragma once

#include <string>
#include <vector>

#include "photographs/source.hpp"

namespace xbin::cli::photographs {

/// Removes all metadata but the colour profile, the resolution and an animation's timing. With
/// `withTags` it also keeps the camera's settings, the dates, the author and the location.
void removeUnlistedFields(VImage& image, bool withTags);

/// Returns what removeUnlistedFields() would remove from this image, as phrases for Omissions.
std::vector<std::string> unlistedFields(const VImage& image, bool withTags);

}  // namespace xbin::cli::photographs
