// The list of what passes from a photograph's metadata to its output. All else is left out, since
// XMP, IPTC and a maker's notes can each hold an unfiltered copy of the picture.
#pragma once

#include <string>
#include <vector>

#include "photographs/source.hpp"

namespace xbin::cli::photographs {

/// Leaves the image its colour profile and timing. With `withTags` it also keeps the camera's
/// settings, the dates, the author and the location.
void removeUnlistedFields(VImage& image, bool withTags);

/// What that would take from this image, as entries of a list.
std::vector<std::string> unlistedFields(const VImage& image, bool withTags);

}  // namespace xbin::cli::photographs
