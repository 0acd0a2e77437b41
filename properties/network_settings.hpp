// What the properties of faces and backgrounds mean to the core.
#pragma once

#include <string>

#include "properties/properties.hpp"
#include "vision/faces/tracker.hpp"
#include "vision/people/background.hpp"
#include "vision/people/person_masker.hpp"

namespace xbin::properties {

vision::TrackerSettings trackerSettingsOf(const Options& options);
/// Returns the core's settings for covering faces, with the properties applied to them.
video::Settings coverSettingsOf(const Options& options);

vision::PersonOptions personOptionsOf(const Options& options);
vision::BackgroundOptions backgroundOptionsOf(const Options& options);
/// Returns the path in `face-model`. If that is unset, it returns the face model beside `model`, if
/// one exists under its published name, and else an empty path.
std::string faceModelOfBackground(const Properties& properties);

}  // namespace xbin::properties
