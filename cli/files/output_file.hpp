// An output file appears whole or not at all. It is written under a hidden name in its final
// folder, and is then renamed.
#pragma once

#include <filesystem>

namespace xbin::cli {

/// Makes the signals that end the program remove all unfinished outputs first. Call it once, before
/// any output is begun.
void removeOutputsOnSignals();

class OutputFile {
 public:
  /// Creates the hidden file. It throws if `path` exists and may not be replaced, or if its folder
  /// cannot be written.
  OutputFile(std::filesystem::path path, bool overwrite);
  /// Removes what was written, unless it has been committed.
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  /// Returns the absolute path of the hidden file, which the caller writes. Only its owner can read
  /// it.
  const std::filesystem::path& unfinished() const { return unfinished_; }
  /// Renames the hidden file to its final name. If it replaces a file, it takes over that one's
  /// permissions.
  void commit();

 private:
  void checkDestination() const;
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  /// This is the path with symbolic links resolved, so that a link's target is written.
  std::filesystem::path resolved_;
  std::filesystem::path unfinished_;
  bool overwrite_;
  int descriptor_ = -1;
};

}  // namespace xbin::cli
