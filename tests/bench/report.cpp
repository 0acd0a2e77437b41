#include "report.hpp"

#include <gst/gst.h>

#include <cstdio>
#include <map>
#include <set>
#include <vector>

#include "route/print.hpp"

namespace xbin::bench {
namespace {

struct Row {
  std::string section;
  std::string label;
  std::string slow;
  std::string fast;  ///< Empty for a frame rate.
  std::function<double()> measure;
};

struct Registry {
  std::string section;
  std::vector<Row> rows;
  std::set<std::string> names;
  std::map<std::string, std::string> overheads;
  std::map<std::string, double> milliseconds;
  std::map<std::string, double> errors;
  std::map<std::string, std::set<std::string>> routes;

  std::optional<double> timeOf(const std::string& name) {
    if (!milliseconds.contains(name)) return {};
    if (!overheads.contains(name)) return milliseconds[name];
    if (!milliseconds.contains(overheads[name])) return {};
    return milliseconds[name] - milliseconds[overheads[name]];
  }
};

Registry& registry() {
  static Registry registry;
  return registry;
}

/// Keeps each contender's best repetition: on a shared machine, noise only ever adds time.
class BestTimes final : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& context) override {
    PrintBasicContext(&GetErrorStream(), context);
    return true;
  }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      const double time = run.GetAdjustedRealTime();
      double& best =
          registry().milliseconds.try_emplace(run.run_name.function_name, time).first->second;
      best = std::min(best, time);
    }
  }
};

void noteError(benchmark::State& state, const std::string& name,
               const std::function<double()>& error) {
  if (!registry().errors.contains(name)) registry().errors[name] = error();
  state.counters["error"] = registry().errors[name];
}

/// Runs a contender once more, the first time, to see its routes: ours directly, and an element's
/// in its debug log.
void noteRoutes(const std::string& name, const std::function<void()>& run) {
  if (registry().routes.contains(name)) return;
  std::set<std::string>& routes = registry().routes[name];
  const GstLogFunction listen = [](GstDebugCategory*, GstDebugLevel, const gchar*, const gchar*,
                                   gint, GObject*, GstDebugMessage* message, gpointer found) {
    constexpr std::string_view kMark = "route: ";
    const std::string_view line = gst_debug_message_get(message);
    if (line.starts_with(kMark))
      static_cast<std::set<std::string>*>(found)->emplace(line.substr(kMark.size()));
  };
  gst_debug_remove_log_function(gst_debug_log_default);
  gst_debug_add_log_function(listen, &routes, nullptr);
  gst_debug_set_active(TRUE);
  gst_debug_set_threshold_for_name("xbinomial", GST_LEVEL_DEBUG);
  RouteLog log;
  run();
  gst_debug_unset_threshold_for_name("xbinomial");
  gst_debug_remove_log_function(listen);
  routes.insert(log.lines().begin(), log.lines().end());
}

std::string cellOf(const std::string& name) {
  if (name.empty()) return "";
  std::string cell = cv::format("%.4g ms", registry().timeOf(name).value_or(0));
  if (registry().errors.contains(name)) cell += cv::format(" (%.2f)", registry().errors[name]);
  return cell;
}

void print(const Row& row, double value) {
  std::printf("%-38s %22s %22s %8.2f\n", row.label.c_str(), cellOf(row.slow).c_str(),
              cellOf(row.fast).c_str(), value);
  // Boxes of many sizes take as many routes.
  constexpr std::size_t kMostShown = 4;
  for (const std::string& name : {row.slow, row.fast}) {
    const std::set<std::string>& routes = registry().routes[name];
    std::for_each_n(routes.begin(), std::min(routes.size(), kMostShown),
                    [&](const std::string& route) {
                      std::printf("    %s: %s\n", name.c_str(), route.c_str());
                    });
    if (routes.size() > kMostShown) std::printf("    and %zu more\n", routes.size() - kMostShown);
  }
}

}  // namespace

std::string timeCall(const std::string& name, cv::Size size, int type, const Blur& call,
                     const std::function<cv::Mat()>& exact, int threads) {
  if (!registry().names.insert(name).second) return name;
  benchmark::RegisterBenchmark(name.c_str(),
                               [=](benchmark::State& state) {
                                 cv::setNumThreads(threads);
                                 cv::Mat dst;
                                 if (exact) {
                                   noteError(state, name, [&] {
                                     call(scene(kErrorSize, type), dst);
                                     return errorOf(dst, exact());
                                   });
                                 }
                                 const cv::Mat& src = scene(size, type);
                                 noteRoutes(name, [&] { call(src, dst); });
                                 call(src, dst);
                                 while (state.KeepRunning()) call(src, dst);
                               })
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond);
  return name;
}

std::string timeItself(const std::string& name, const std::function<double()>& seconds,
                       const std::function<double()>& error) {
  if (!registry().names.insert(name).second) return name;
  benchmark::RegisterBenchmark(name.c_str(),
                               [=](benchmark::State& state) {
                                 if (error) noteError(state, name, error);
                                 noteRoutes(name, seconds);
                                 while (state.KeepRunning()) state.SetIterationTime(seconds());
                               })
      ->UseManualTime()
      ->Iterations(1)
      ->Unit(benchmark::kMillisecond);
  return name;
}

void section(const std::string& title) { registry().section = title; }

void ratio(const std::string& label, const std::string& slow, const std::string& fast) {
  registry().rows.push_back({registry().section, label, slow, fast, {}});
}

void frameRate(const std::string& label, const std::string& name) { ratio(label, name, ""); }

void reportValue(const std::string& label, const std::function<double()>& measure) {
  registry().rows.push_back({registry().section, label, "", "", measure});
}

std::string net(const std::string& name, const std::string& overhead) {
  registry().overheads[name] = overhead;
  return name;
}

void runAndReport() {
  BestTimes reporter;
  const bool everything = benchmark::RunSpecifiedBenchmarks(&reporter) == registry().names.size();
  std::printf(
      "\nEach row: two times, each with its largest error in 8-bit levels, and their ratio.\n");
  std::string title;
  for (const Row& row : registry().rows) {
    const std::optional<double> slow = registry().timeOf(row.slow);
    const std::optional<double> fast = registry().timeOf(row.fast);
    std::optional<double> value;
    if (row.measure && everything) value = row.measure();
    if (slow && fast) value = *slow / *fast;
    if (slow && row.fast.empty()) value = 1000 / *slow;
    if (!value) continue;
    if (row.section != title) std::printf("\n%s\n", (title = row.section).c_str());
    print(row, *value);
  }
}

}  // namespace xbin::bench
