// What the properties of faces and backgrounds mean to the core.
#pragma once

#include <string>

#include "properties/properties.hpp"
#include "vision/faces/tracker.hpp"
#include "vision/people/background.hpp"
#include "vision/people/person_masker.hpp"

namespace xbin::properties {

vision::TrackerSettings trackerSettingsOf(const Options& options);
/// The core's way to cover faces, with what the properties say.
video::Settings coverSettingsOf(const Options& options);

vision::PersonOptions personOptionsOf(const Options& options);
vision::BackgroundOptions backgroundOptionsOf(const Options& options);
/// The path in `face-model`, or else the published file beside `model`, or else an empty one.
std::string faceModelOfBackground(const Properties& properties);

}  // namespace xbin::properties
