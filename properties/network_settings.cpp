// Translates the properties of faces and backgrounds into the core's settings.
#include "properties/network_settings.hpp"

#include <filesystem>

#include "vision/faces/cover.hpp"

namespace xbin::properties {

vision::TrackerSettings trackerSettingsOf(const Options& options) {
  return {.detect = {options.faceThreshold, options.detectSize},
          .interval = options.detectInterval,
          .hold = options.hold.seconds,
          .lead = options.lead};
}

video::Settings coverSettingsOf(const Options& options) {
  const video::Settings& set = options.settings;
  video::Settings settings = vision::faceCoverSettings();
  settings.mode = set.mode;
  settings.fillColor = set.fillColor;
  video::Selection& selection = settings.selection;
  selection.shape = set.selection.shape;
  selection.margin = set.selection.margin;
  selection.minSigma = set.selection.minSigma;
  if (set.selection.feather >= 0) {
    selection.feather = set.selection.feather;
    selection.relativeFeather = 0;
  }
  return settings;
}

vision::PersonOptions personOptionsOf(const Options& options) {
  return {.black = options.maskHints.black,
          .white = options.maskHints.white,
          .smoothing = options.maskSmoothing};
}

vision::BackgroundOptions backgroundOptionsOf(const Options& options) {
  return {options.settings.mode, options.settings.blur.sigmaX, options.settings.fillColor};
}

std::string faceModelOfBackground(const Properties& properties) {
  const std::string model = properties.text(kModel);
  const std::string beside = std::filesystem::path(model).replace_filename("yunet_n_640_640.onnx");
  const bool usesBeside = properties.text(kFaceModel).empty() && !model.empty() &&
                          g_file_test(beside.c_str(), G_FILE_TEST_EXISTS);
  return usesBeside ? beside : properties.text(kFaceModel);
}

}  // namespace xbin::properties
