// An output that appears whole or not at all. It is written under a hidden name in its own folder,
// and then renamed.
#pragma once

#include <filesystem>

namespace xbin::cli {

/// Makes the signals that end the program remove all unfinished outputs first. Call it once, before
/// any output is begun.
void removeOutputsOnSignals();

class OutputFile {
 public:
  /// It throws if the file exists and may not be replaced, or if its folder cannot be written.
  OutputFile(std::filesystem::path path, bool overwrite);
  /// Removes what was written, unless it has been committed.
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  /// The absolute path to write to. Only its owner can read that file.
  const std::filesystem::path& unfinished() const { return unfinished_; }
  /// Gives the file its name, and the permissions of the one that it replaces.
  void commit();

 private:
  void checkDestination() const;
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::filesystem::path resolved_;  ///< The path without symbolic links, which are written through.
  std::filesystem::path unfinished_;
  bool overwrite_;
  int descriptor_ = -1;
};

}  // namespace xbin::cli
