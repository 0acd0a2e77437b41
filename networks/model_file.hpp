// Finds a model's file, reads it, and checks that it is whole.
#pragma once

#include "fault.hpp"
#include "models.hpp"

namespace xbin::networks {

/// Sets `path` to the first file of the published name in the folders for models.
Fault findModel(const ModelKind& kind, std::string& path);

/// Returns whether the file has the published name, and so has to be the published file.
bool hasPublishedName(const ModelKind& kind, const std::string& path);

Fault readModel(const ModelKind& kind, const std::string& path, onnx::Model& model);

}  // namespace xbin::networks
