// The thorough search that a single picture gets.
#pragma once

#include "vision/faces/face.hpp"
#include "vision/faces/search.hpp"

namespace xbin::vision {

Detections searchPhotograph(Detector& detector, const View& view, const SearchSettings& settings);

/// Where a frame of a video has many small `faces`, it adds those that a photograph's scale shows
/// among them. Faces in a crowd hide each other, and what is left of one takes more pixels to find.
void searchCrowd(Detector& detector, const View& view, const SearchSettings& settings,
                 Criteria criteria, Detections& faces);

}  // namespace xbin::vision
