// Routes in words.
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

/// One line, such as "fixed, bytes: image > small 3x3 > image". docs/code.md explains them.
std::string describe(const Route& route);
std::string describe(const CopyRoute& route);
std::string describe(const ExactRoute& route);
std::string describe(const PaintRoute& route);
std::string describe(const PixelateRoute& route);

/// While it lives, it collects the routes of the jobs that this thread starts, each once. A
/// RouteRelay brings it those that are chosen on other threads.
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

/// Carries the routes of tasks on any threads to the log of the thread that makes the relay, if it
/// has one. Each task has its own list, so that no lock is needed and the order is always the same.
class RouteRelay {
 public:
  explicit RouteRelay(int tasks)
      : log_(RouteLog::current()), linesByTask_(log_ == nullptr ? 0 : tasks) {}

  /// Calls work(), which is the task of this number, on the present thread.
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
