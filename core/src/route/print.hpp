// Describes routes as text, and collects those descriptions for debug logs and the benchmark.
#pragma once

#include <string>
#include <utility>
#include <vector>

namespace xbin {

struct CopyRoute;
struct ExactRoute;
struct PaintRoute;
struct PixelateRoute;
struct Route;

/// Returns one line, such as "fixed, bytes: image > small 3x3 > image". docs/code.md explains the
/// notation.
std::string describe(const Route& route);
std::string describe(const CopyRoute& route);
std::string describe(const ExactRoute& route);
std::string describe(const PaintRoute& route);
std::string describe(const PixelateRoute& route);

/// While a RouteLog exists, it collects the routes of the jobs that its thread starts, without
/// duplicates. A RouteRelay brings it the routes that are chosen on other threads.
class RouteLog {
 public:
  RouteLog() : outer_(std::exchange(current(), this)) {}
  RouteLog(const RouteLog&) = delete;
  RouteLog& operator=(const RouteLog&) = delete;
  ~RouteLog() { current() = outer_; }

  const std::vector<std::string>& lines() const { return lines_; }

  template <class AnyRoute>
  static void note(const AnyRoute& route) {
    if (RouteLog* log = current()) log->add(describe(route));
  }

 private:
  friend class RouteRelay;

  static RouteLog*& current();
  void add(std::string line);

  RouteLog* outer_;
  std::vector<std::string> lines_;
};

/// Carries the routes of tasks, which may run on any thread, to the log of the thread that makes
/// the relay, if that has one. Each task has its own list, so no lock is needed and the order is
/// always the same.
class RouteRelay {
 public:
  explicit RouteRelay(int tasks)
      : log_(RouteLog::current()), linesByTask_(log_ == nullptr ? 0 : tasks) {}

  /// Calls work() on the calling thread, and files its routes under the number `task`.
  template <class Work>
  void run(int task, const Work& work) {
    if (log_ == nullptr) return work();
    RouteLog own;
    work();
    linesByTask_[task] = std::move(own.lines_);
  }

  /// The thread that made the relay calls this once all tasks have ended.
  void deliver() {
    for (std::vector<std::string>& lines : linesByTask_) {
      for (std::string& line : lines) log_->add(std::move(line));
    }
  }

 private:
  RouteLog* log_;
  std::vector<std::vector<std::string>> linesByTask_;
};

}  // namespace xbin
