// The options that are properties of the GStreamer elements.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "properties/zones.hpp"
#include "video/settings.hpp"
#include "vision/faces/tracker.hpp"
#include "vision/people/background.hpp"
#include "vision/people/person_masker.hpp"

namespace xbin::cli {

enum class JobKind { Blur, Sharpen, Edges, Faces, Background };

struct Options {
  video::Settings settings;
  gst::Zones regions;
  gst::Zones keepRegions;
  bool zonesKeepCorners = false;
  bool coversWithoutDetection = false;
  vision::TrackerSettings tracking;
  vision::PersonOptions person;
  vision::BackgroundOptions background;
  std::string model;
  std::string faceModel;
  int threads = 0;
};

/// What the help says of one option.
struct Property {
  std::string name;
  std::string values;
  std::string meaning;
};
std::vector<Property> propertiesOf(JobKind job);

/// Names and values, as they were typed.
using Assignments = std::vector<std::pair<std::string, std::string>>;
/// It throws a UsageError for a value that the property does not take.
Options optionsOf(JobKind job, const Assignments& assignments);

}  // namespace xbin::cli
