// The command prints its results, errors and progress through this file. Any thread may call it.
#pragma once

#include <chrono>
#include <string>

namespace xbin::cli {

/// Writes a line to the standard output.
void printResult(const std::string& line);
/// Writes a line to the standard error, after the command's name.
void printError(const std::string& line);

/// A Progress shows on the standard error how much of some work is done, and how long the rest will
/// take. A terminal gets one line that is kept up to date, and a log gets a new line every few
/// seconds.
class Progress {
 public:
  /// `total` is the amount of work, or 0 if that is unknown. The work done is then shown as a time,
  /// in place of a percentage.
  Progress(std::string label, double total);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  /// Reports the work done so far, in the unit of `total`. Calls that come too soon print nothing.
  void show(double done);

 private:
  using Clock = std::chrono::steady_clock;

  std::string label_;
  double total_;
  Clock::time_point began_ = Clock::now();
  Clock::time_point shown_ = began_;
};

}  // namespace xbin::cli
