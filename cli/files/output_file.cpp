// This file creates and renames the hidden files, and keeps a list of them to remove on a signal.
#include "files/output_file.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <mutex>
#include <set>
#include <system_error>
#include <thread>

namespace xbin::cli {
namespace {

namespace fs = std::filesystem;

struct UnfinishedFiles {
  std::mutex mutex;
  std::set<fs::path> paths;
};

/// The list is never destroyed, since a signal may come while the program exits.
UnfinishedFiles& unfinishedFiles() {
  static auto* const kFiles = new UnfinishedFiles;
  return *kFiles;
}

/// A signal handler may do next to nothing, so it passes the signal to a thread through this pipe.
std::array<int, 2> signalPipe;

void passSignalOn(int number) {
  [[maybe_unused]] const auto written = write(signalPipe[1], &number, sizeof number);
}

void awaitSignal() {
  int number = 0;
  while (read(signalPipe[0], &number, sizeof number) != sizeof number) {
  }
  // The lock is held until the process dies, so that no other file is begun.
  const std::lock_guard lock(unfinishedFiles().mutex);
  for (const fs::path& path : unfinishedFiles().paths) unlink(path.c_str());
  std::signal(number, SIG_DFL);
  std::raise(number);
}

/// The umask can only be read by changing it, so that is done before any thread runs.
const mode_t kNewFileMode = [] {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}();

}  // namespace

void removeOutputsOnSignals() {
  // With these two ignored, a closed pipe only loses messages, and exceeding the limit on a file's
  // size is an ordinary write error.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  if (pipe(signalPipe.data()) != 0) throw std::system_error(errno, std::generic_category());
  std::thread(awaitSignal).detach();
  for (const int number : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU}) {
    // A signal that was ignored, as under nohup, stays ignored.
    if (std::signal(number, SIG_IGN) != SIG_IGN) std::signal(number, passSignalOn);
  }
}

OutputFile::OutputFile(fs::path path, bool overwrite)
    : path_(std::move(path)),
      resolved_(fs::weakly_canonical(fs::absolute(path_))),
      overwrite_(overwrite) {
  checkDestination();
  std::string name = resolved_.parent_path() / ".xbinomial-XXXXXX.part";
  const std::lock_guard lock(unfinishedFiles().mutex);
  descriptor_ = mkstemps(name.data(), sizeof ".part" - 1);
  if (descriptor_ < 0) fail();
  unfinished_ = name;
  unfinishedFiles().paths.insert(unfinished_);
}

OutputFile::~OutputFile() {
  close(descriptor_);
  const std::lock_guard lock(unfinishedFiles().mutex);
  if (unfinishedFiles().paths.erase(unfinished_) > 0) unlink(unfinished_.c_str());
}

void OutputFile::fail() const {
  const int code = errno;
  throw std::runtime_error("Cannot write " + path_.string() + ": " +
                           std::generic_category().message(code) + ".");
}

void OutputFile::checkDestination() const {
  const fs::file_status status = fs::symlink_status(resolved_);
  if (!fs::exists(status)) return;
  if (!fs::is_regular_file(status))
    throw std::runtime_error("Cannot write " + path_.string() + ": it is not a plain file.");
  if (!overwrite_)
    throw std::runtime_error(path_.string() + " exists. Add --overwrite to replace it.");
}

void OutputFile::commit() {
  // Without fsync(), a loss of power could leave an empty file in place of the old one.
  if (fsync(descriptor_) != 0) fail();
  // A file of that name may have appeared during the work.
  checkDestination();
  mode_t mode = kNewFileMode;
  if (struct stat old = {}; stat(resolved_.c_str(), &old) == 0) {
    const bool keepsGroup = fchown(descriptor_, old.st_uid, old.st_gid) == 0 ||
                            fchown(descriptor_, static_cast<uid_t>(-1), old.st_gid) == 0;
    // If the group cannot be kept, its permissions must not pass to another group.
    mode = old.st_mode & (keepsGroup ? 0777 : 0707);
  }
  // A failure is ignored, since a file system such as a memory card's has no permissions.
  fchmod(descriptor_, mode);
  const std::lock_guard lock(unfinishedFiles().mutex);
  if (std::rename(unfinished_.c_str(), resolved_.c_str()) != 0) fail();
  unfinishedFiles().paths.erase(unfinished_);
}

}  // namespace xbin::cli
