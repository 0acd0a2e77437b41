// Defines how faces are covered, so that every host gives the same pixels.
#pragma once

#include <vector>

#include "video/settings.hpp"
#include "vision/faces/face.hpp"

namespace xbin::vision {

/// Returns the defaults for FrameFilter::process: a blurred ellipse around each face's whole box,
/// whose sigma and feather follow the face's size. Hosts change what their users have set.
video::Settings faceCoverSettings();

/// Returns the boxes to filter. Each face is filtered apart from the others, with its own sigma. In
/// a crowd, faces whose sigmas differ by less than a fifth are filtered together, with the largest.
std::vector<video::Box> boxesOf(const Faces& faces);

}  // namespace xbin::vision
