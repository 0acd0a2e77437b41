// The folders in which models are looked for, and the checks on a file's size, hash and weights.
#include "model_file.hpp"

#include <glib.h>

#include <cerrno>
#include <cmath>
#include <filesystem>
#include <fstream>

#include "graph/graph.hpp"

namespace xbin::networks {
namespace {

namespace fs = std::filesystem;

/// A video that is named by mistake should not be read into memory.
constexpr std::uintmax_t kLargestModel = 256 << 20;

/// Returns the folders in the order in which they are tried. xbinomial-fetch-models has the same
/// list.
std::vector<fs::path> modelFolders() {
  std::vector<fs::path> folders;
  const gchar* own = g_getenv("XBINOMIAL_MODELS");
  if (own != nullptr && *own != '\0') folders.emplace_back(own);
  const fs::path ours = "xbinomial/models";
  folders.push_back(g_get_user_data_dir() / ours);
  for (const gchar* const* data = g_get_system_data_dirs(); *data != nullptr; ++data)
    folders.push_back(*data / ours);
  return folders;
}

Fault readFile(const std::string& path, std::string& bytes) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(path, error);
  if (error) return Cause{Failure::Missing, "it cannot be read (" + error.message() + ")"};
  if (size > kLargestModel) return unusable("it is larger than 256 MB");
  bytes.resize(size);
  if (std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes))) return {};
  return Cause{Failure::Missing, std::string("it cannot be read (") + g_strerror(errno) + ")"};
}

std::string sha256Of(const std::string& bytes) {
  const std::unique_ptr<gchar, void (*)(gpointer)> digest(
      g_compute_checksum_for_string(G_CHECKSUM_SHA256, bytes.data(), std::ssize(bytes)), g_free);
  return digest.get();
}

Fault checkWeights(const onnx::Tensor& tensor) {
  if (tensor.data_type() != onnx::Tensor::FLOAT) return {};
  const std::vector values = floatsOf(tensor);
  // OpenCV trusts the stated sizes, and would read past the end of the data.
  double stated = 1;
  for (const std::int64_t size : tensor.dims()) stated *= static_cast<double>(size);
  if (stated != static_cast<double>(values.size()))
    return unusable("it is damaged, or keeps its weights in another file");
  // The results would not always show a NaN, since a ReLU may turn it into 0.
  if (std::any_of(values.begin(), values.end(), [](float value) { return std::isnan(value); }))
    return unusable("it is damaged, since some weights are not numbers");
  return {};
}

}  // namespace

Fault findModel(const ModelKind& kind, std::string& path) {
  std::string tried;
  for (const fs::path& folder : modelFolders()) {
    path = (folder / kind.fileName).string();
    if (g_file_test(path.c_str(), G_FILE_TEST_EXISTS)) return {};
    tried += (tried.empty() ? "" : ", ") + folder.string();
  }
  path = kind.fileName;
  return Cause{Failure::Missing, "it is in none of " + tried};
}

bool hasPublishedName(const ModelKind& kind, const std::string& path) {
  return fs::path(path).filename() == kind.fileName;
}

Fault readModel(const ModelKind& kind, const std::string& path, onnx::Model& model) {
  std::string bytes;
  if (Fault fault = readFile(path, bytes)) return fault;
  if (hasPublishedName(kind, path) && sha256Of(bytes) != kind.sha256)
    return unusable("it is damaged, since its SHA-256 is not that of the published file");
  if (!model.ParseFromString(bytes) || model.graph().node().empty() || model.opset_import().empty())
    return unusable("it is cut short, or is not an ONNX file");
  for (const onnx::Tensor& tensor : model.graph().initializer()) {
    if (Fault fault = checkWeights(tensor)) return fault;
  }
  return {};
}

}  // namespace xbin::networks
