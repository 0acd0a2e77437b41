#include "networks/models/model_file.hpp"

#include <glib.h>

#include <cerrno>
#include <filesystem>
#include <fstream>

namespace xbin::gst {
namespace {

namespace fs = std::filesystem;

/// A video that is named by mistake should not be read into memory.
constexpr std::uintmax_t kLargestModel = 256 << 20;

/// tools/xbinomial-fetch-models has the same list.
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

}  // namespace

Fault findModel(const ModelKind& kind, std::string& path) {
  std::string tried;
  for (const fs::path& folder : modelFolders()) {
    path = (folder / kind.fileName).string();
    if (g_file_test(path.c_str(), G_FILE_TEST_EXISTS)) return {};
    tried += (tried.empty() ? "" : ", ") + folder.string();
  }
  path = kind.fileName;
  return "it is in none of " + tried;
}

Fault readModel(const ModelKind& kind, const std::string& path, OnnxModel& model) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(path, error);
  if (error) return error.message();
  if (size > kLargestModel) return "it is larger than 256 MB";
  std::string file(size, '\0');
  if (!std::ifstream(path, std::ios::binary).read(file.data(), static_cast<std::streamsize>(size)))
    return g_strerror(errno);
  std::optional parsed = parseOnnx(file);
  if (!parsed) return "it is cut short, or is not an ONNX file";
  if (!kind.fits(*parsed)) return std::string("it is not ") + kind.description;
  model = std::move(*parsed);
  return {};
}

}  // namespace xbin::gst
