// All printing happens under one lock, and erases the line of progress first.
#include "console.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <mutex>

#include "text.hpp"

namespace xbin::cli {
namespace {

std::mutex consoleMutex;
bool showsProgress = false;

void eraseProgress() {
  if (showsProgress) std::fputs("\r\033[K", stderr);
  showsProgress = false;
}

void printLine(std::FILE* stream, std::string line) {
  // Control characters become spaces, since a file's name or a library's message may hold line ends
  // or a terminal's escape codes.
  std::ranges::replace_if(
      line, [](unsigned char letter) { return letter < ' '; }, ' ');
  const std::lock_guard lock(consoleMutex);
  eraseProgress();
  std::fprintf(stream, "%s\n", line.c_str());
  std::fflush(stream);
}

}  // namespace

void printResult(const std::string& line) { printLine(stdout, line); }
void printError(const std::string& line) { printLine(stderr, "xbinomial: " + line); }

Progress::Progress(std::string label, double total) : label_(std::move(label)), total_(total) {}

Progress::~Progress() {
  const std::lock_guard lock(consoleMutex);
  eraseProgress();
}

void Progress::show(double done) {
  using namespace std::chrono_literals;
  static const bool kOnTerminal = isatty(STDERR_FILENO) != 0;
  const std::lock_guard lock(consoleMutex);
  const Clock::time_point now = Clock::now();
  if (done <= 0 || now - shown_ < (kOnTerminal ? 200ms : shown_ == began_ ? 1s : 5s)) return;
  shown_ = now;

  std::string state = clockText(done) + " done";
  if (done <= total_) {
    const double spent = std::chrono::duration<double>(now - began_).count();
    state = std::to_string(static_cast<int>(100 * done / total_)) + " %, " +
            clockText(spent * (total_ - done) / done) + " left";
  }
  // The codes ?7l and ?7h turn the terminal's wrapping off and on. Of a wrapped line, only the last
  // row could be erased.
  std::fprintf(stderr, kOnTerminal ? "\r\033[K\033[?7l%s: %s\033[?7h" : "%s: %s\n", label_.c_str(),
               state.c_str());
  showsProgress = kOnTerminal;
}

}  // namespace xbin::cli
