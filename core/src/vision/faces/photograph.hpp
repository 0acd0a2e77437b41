// The thorough search that a single picture gets.
#pragma once

#include "vision/faces/cascade.hpp"
#include "vision/faces/face.hpp"

namespace xbin::vision {

Detections detectInPhotograph(Detector& detector, const View& view,
                              const DetectionSettings& settings);

/// Where a frame of a video has many small `faces`, it adds those that a photograph's scale shows
/// among them. Faces in a crowd hide each other, and what is left of one takes more pixels to find.
void detectInCrowd(Detector& detector, const View& view, const DetectionSettings& settings,
                   Criteria criteria, Detections& faces);

}  // namespace xbin::vision
