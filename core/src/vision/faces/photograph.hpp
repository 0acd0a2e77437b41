// The thorough detection that a photograph gets, and that a crowd in a video gets too.
#pragma once

#include "vision/faces/cascade.hpp"
#include "vision/faces/face.hpp"

namespace xbin::vision {

Detections detectInPhotograph(Detector& detector, const View& view,
                              const DetectionSettings& settings);

/// If a frame of a video has many small `faces`, this adds those that the finer scale of a
/// photograph shows among them. Faces in a crowd hide each other, and a partly hidden face takes
/// more pixels to find.
void detectInCrowd(Detector& detector, const View& view, const DetectionSettings& settings,
                   Criteria criteria, Detections& faces);

}  // namespace xbin::vision
