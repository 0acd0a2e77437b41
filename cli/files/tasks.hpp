// This file expands the named inputs, both files and folders, into a list of files and their
// outputs.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace xbin::cli {

/// A Task is one input file with its output.
struct Task {
  std::filesystem::path input;
  /// Unless the user has named the output, it starts with the input's ending. checkedOutput()
  /// replaces that if the format cannot be written.
  std::filesystem::path output;
  /// This is true if -o gave the output's whole name.
  bool isOutputNamed = false;
  /// This is true if the input was found in a folder, and not named by the user.
  bool isFromFolder = false;
  /// If the input is a folder that cannot be listed, this holds the reason.
  std::string fault = {};
};

/// Lists the tasks. Folders are walked to any depth, and hidden files in them are skipped. If
/// `output` is empty, each output is named after its input, with `job` added.
std::vector<Task> listTasks(const std::vector<std::filesystem::path>& inputs,
                            const std::filesystem::path& output, const std::string& job);

}  // namespace xbin::cli
