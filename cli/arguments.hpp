// This file declares the parser of the command line, and what it returns.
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
  /// The next three are the values of -o, --find and --tracks. Each is empty if it was not given.
  std::filesystem::path output;
  std::filesystem::path find;
  std::filesystem::path tracks;
  /// These are the numbers of the tracks that --keep leaves sharp.
  std::set<int> keep;
  bool overwrite = false;
  bool allowLoss = false;
  Options options;
};

/// Parses main()'s arguments, and throws a UsageError if they are wrong. It returns nothing if it
/// has printed the help or the version, which leaves no work to do.
std::optional<Arguments> parseArguments(int count, char** words);

}  // namespace xbin::cli
