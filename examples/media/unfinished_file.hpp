#pragma once

#include <glib.h>
#include <glib/gstdio.h>

#include <cerrno>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <utility>

/// A file that takes its name only once it is whole, and is removed otherwise.
class UnfinishedFile {
 public:
  explicit UnfinishedFile(std::string name)
      : name_(std::move(name)), path_(name_ + ".XXXXXX.part") {
    if (std::filesystem::exists(name_) && !std::filesystem::is_regular_file(name_))
      throw std::runtime_error("Cannot write " + name_ + ": it is not a regular file");
    const int descriptor = g_mkstemp_full(path_.data(), 0, 0666);
    if (descriptor < 0)
      throw std::runtime_error("Cannot write " + name_ + ": " + g_strerror(errno));
    g_close(descriptor, nullptr);
  }
  UnfinishedFile(const UnfinishedFile&) = delete;
  UnfinishedFile& operator=(const UnfinishedFile&) = delete;
  ~UnfinishedFile() { g_remove(path_.c_str()); }

  /// Where it is written meanwhile.
  const std::string& path() const { return path_; }

  void finish() const { std::filesystem::rename(path_, name_); }

 private:
  std::string name_;
  std::string path_;
};
