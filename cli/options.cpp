#include "options.hpp"

#include "errors.hpp"
#include "vision/faces/cover.hpp"

namespace xbin::cli {

std::vector<Property> propertiesOf(JobKind /*job*/) {
  return {{"sigma", "NUMBER", "The Gaussian's standard deviation, in pixels"},
          {"mode", "blur|fill|pixelate", "What to do to the picture"},
          {"fill-color", "0xAARRGGBB", "What mode=fill paints"},
          {"regions", "TEXT", "Filter only these shapes"},
          {"n-threads", "NUMBER", "The most threads to use (0: one for each core)"}};
}

Options optionsOf(JobKind job, const Assignments& assignments) {
  Options options;
  video::Settings& settings = options.settings;
  if (job == JobKind::Faces) settings = vision::faceCoverSettings();
  if (job == JobKind::Sharpen) settings.mode = video::Mode::Sharpen;
  if (job == JobKind::Edges) settings.mode = video::Mode::Edge;
  for (const auto& [name, value] : assignments) {
    if (name == "sigma") settings.blur.sigmaX = std::stod(value);
    if (name == "fill-color") settings.fillColor = std::stoul(value, nullptr, 0);
    if (name == "n-threads") options.threads = std::stoi(value);
    if (name == "regions") options.regions = gst::parseZones(value);
    if (name == "mode" && value == "fill") settings.mode = video::Mode::Fill;
    if (name == "mode" && value == "pixelate") settings.mode = video::Mode::Pixelate;
  }
  if (!options.regions.fault.empty()) throw UsageError("--regions: " + options.regions.fault + ".");
  settings.selection.enabled |= options.regions.given;
  options.zonesKeepCorners = true;
  options.background = {settings.mode, settings.blur.sigmaX, settings.fillColor};
  return options;
}

}  // namespace xbin::cli
