// The command line.
#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "options.hpp"

namespace xbin::cli {

struct Arguments {
  JobKind job = JobKind::Blur;
  std::string jobName;
  std::vector<std::filesystem::path> inputs;
  std::filesystem::path output;  ///< It is empty if it was not given, as are the next two.
  std::filesystem::path find;
  std::filesystem::path tracks;
  std::set<int> keep;
  bool overwrite = false;
  bool allowLoss = false;
  Options options;
};

/// It throws a UsageError, or returns nothing once it has printed the help or the version.
std::optional<Arguments> parseArguments(int count, char** words);

}  // namespace xbin::cli
