// Everything that the command prints. Any thread may call these.
#pragma once

#include <chrono>
#include <string>

namespace xbin::cli {

/// Writes a line to the standard output.
void printResult(const std::string& line);
/// Writes a line to the standard error, after the command's name.
void printError(const std::string& line);

/// Shows on the standard error how far a piece of work has come, and how long it will still take. A
/// terminal gets one line that is kept up to date, and a log a new line every few seconds.
class Progress {
 public:
  /// A `total` of 0 means that it is unknown. The work done is then shown as a time.
  Progress(std::string label, double total);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void show(double done);

 private:
  using Clock = std::chrono::steady_clock;

  std::string label_;
  double total_;
  Clock::time_point began_ = Clock::now();
  Clock::time_point shown_ = began_;
};

}  // namespace xbin::cli
