// The thorough search that a single picture gets.
#pragma once

#include "vision/faces/detector.hpp"
#include "vision/faces/face.hpp"

namespace xbin::vision {

Detections searchPhotograph(Detector& detector, const View& view, const SearchSettings& settings);

}  // namespace xbin::vision
