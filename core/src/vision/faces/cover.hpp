// How faces are covered, for every host.
#pragma once

#include <vector>

#include "video/settings.hpp"
#include "vision/faces/face.hpp"

namespace xbin::vision {

/// The defaults for FrameFilter::process: a blurred ellipse around each face's whole box, whose
/// sigma and soft edge follow the face's size. Hosts change what their users have set.
video::Settings faceCoverSettings();

/// Each face is filtered apart from the others, with its own sigma. In a crowd, faces whose sigmas
/// differ by less than a fifth are filtered together, with the largest.
std::vector<video::Box> boxesOf(const Faces& faces);

}  // namespace xbin::vision
