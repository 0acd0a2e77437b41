// Finds a model's file and reads it.
#pragma once

#include "networks/models/fault.hpp"
#include "networks/models/onnx.hpp"

namespace xbin::gst {

struct ModelKind {
  const char* fileName;     ///< As it is published.
  const char* fetchName;    ///< What xbinomial-fetch-models calls it.
  const char* description;  ///< Follows "it is not".
  bool (*fits)(const OnnxModel& model);
};

/// Sets `path` to the first file of the kind's name in the folders for models.
Fault findModel(const ModelKind& kind, std::string& path);

Fault readModel(const ModelKind& kind, const std::string& path, OnnxModel& model);

}  // namespace xbin::gst
