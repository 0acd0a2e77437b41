// Turns the inputs that were named, files and folders, into a list of files and their outputs.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace xbin::cli {

struct Task {
  std::filesystem::path input;
  /// Unless the user has named it, its ending is the input's, and yields to a format that can be
  /// written.
  std::filesystem::path output;
  bool isOutputNamed = false;
  bool isFromFolder = false;
  /// It is not empty if the input is a folder that cannot be listed.
  std::string fault = {};
};

/// Folders are searched to any depth, but not for hidden files. `output` may be empty, and then
/// `job` is added to each input's name.
std::vector<Task> listTasks(const std::vector<std::filesystem::path>& inputs,
                            const std::filesystem::path& output, const std::string& job);

}  // namespace xbin::cli
