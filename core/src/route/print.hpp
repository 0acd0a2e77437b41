// Routes in words.
#pragma once

#include <string>
#include <utility>
#include <vector>

namespace xbin {

struct Route;
struct SmallTaps;
enum class Protection;

/// One line, such as "fixed, bytes: image > small 3x3 > image". docs/code.md explains them.
std::string describe(const Route& route);
/// The same for one of OpenCV's fixed kernels.
std::string describe(const SmallTaps& exact, Protection protection);

/// While it lives, it collects the routes that this thread's jobs take, each once.
class RouteLog {
 public:
  RouteLog() : outer_(std::exchange(current(), this)) {}
  RouteLog(const RouteLog&) = delete;
  RouteLog& operator=(const RouteLog&) = delete;
  ~RouteLog() { current() = outer_; }

  const std::vector<std::string>& lines() const { return lines_; }

  template <class... What>
  static void note(const What&... what) {
    if (RouteLog* log = current()) log->add(describe(what...));
  }

 private:
  static RouteLog*& current();
  void add(std::string line);

  RouteLog* outer_;
  std::vector<std::string> lines_;
};

}  // namespace xbin
