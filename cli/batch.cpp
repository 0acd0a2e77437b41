// A batch first checks every input and its output. It then filters the photographs, several at
// once, and after them the videos, one at a time.
#include "batch.hpp"

#include <glib.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <map>

#include "console.hpp"
#include "errors.hpp"
#include "files/input_file.hpp"
#include "one_file.hpp"
#include "text.hpp"

namespace xbin::cli {
namespace {

namespace fs = std::filesystem;

/// The number is limited because each photograph is held in memory whole while it is processed.
constexpr int kMostPhotographsAtOnce = 8;
/// Some encoders refuse to open with more threads than this.
constexpr unsigned kMostThreads = 64;

class Batch {
 public:
  explicit Batch(const Arguments& arguments) : arguments_(arguments) {}

  bool run() {
    const std::vector tasks = listTasks(arguments_.inputs, arguments_.output, arguments_.jobName);
    for (const Task& task : tasks) {
      std::error_code missing;
      inputs_.insert(fs::canonical(task.input, missing));
    }
    // All files are checked before any is filtered, so the user learns of most faults at once.
    for (const Task& task : tasks) attempt(task, [&] { plan(task, tasks.size() == 1); });
    const std::size_t count = photographs_.size() + videos_.size() + failed_;
    if (count == 0) throw std::runtime_error("There is no photograph or video in that folder.");

    runPhotographs();
    // A video keeps all cores busy by itself.
    Networks networks(arguments_.options, threads());
    for (const Task& task : videos_) work(task, networks);

    if (count > 1) {
      printResult("Wrote " + std::to_string(written_) + " of " + counted(count, "file") + ".");
    }
    return failed_ == 0;
  }

 private:
  /// Returns the thread limit. With 0, each library uses as many threads as it likes.
  int threads() const {
    return static_cast<int>(std::min(arguments_.options.threads, kMostThreads));
  }

  /// Runs `action`, and reports an exception as the failure of this one file. Only a FatalError is
  /// passed on, which stops the batch.
  template <class Action>
  void attempt(const Task& task, const Action& action) {
    const auto fail = [&](const std::string& cause) {
      printError(task.input.string() + ": " + cause);
      ++failed_;
    };
    try {
      action();
    } catch (const FatalError&) {
      stopped_ = true;
      throw;
    } catch (const std::bad_alloc&) {
      fail("There is not enough memory for it.");
    } catch (const std::exception& error) {
      fail(error.what());
    }
  }

  /// Opens the input, checks its output, and adds the task to the photographs or to the videos.
  void plan(Task task, bool isAlone) {
    if (!task.fault.empty()) throw std::runtime_error(task.fault);
    const bool mayBeAnything = task.isFromFolder && !isNamedAsMedia(task.input);
    if (mayBeAnything && (!fs::is_regular_file(task.input) || kindOf(task.input) == Kind::Unknown))
      return printResult(task.input.string() + ": Skipped, as it is no photograph or video.");

    std::unique_ptr media = openInput(task.input, threads());
    if (arguments_.find.empty()) {
      task.output = checkedOutput(*media, task, arguments_);
      claim(task.output, task);
    } else {
      claim(arguments_.find, task);
      claim(sheetBeside(arguments_.find), task);
    }
    (media->describe().moves ? videos_ : photographs_).push_back(std::move(task));
    if (isAlone) opened_ = std::move(media);
  }

  /// Reserves an output's path. Not even --overwrite lets an output replace an input, or another
  /// output of this run.
  void claim(const fs::path& output, const Task& task) {
    const fs::path place = fs::weakly_canonical(fs::absolute(output));
    if (inputs_.contains(place))
      throw std::runtime_error("Its output would replace the input " + output.string() + ".");
    if (const auto [other, isNew] = claimed_.emplace(place, task.input); !isNew) {
      throw std::runtime_error("Its output " + output.string() + " is also that of " +
                               other->second.string() + ".");
    }
  }

  void work(const Task& task, Networks& networks) {
    attempt(task, [&] {
      const std::unique_ptr media = opened_ ? std::move(opened_) : openInput(task.input, threads());
      printResult(arguments_.find.empty() ? filterFile(*media, task, arguments_, networks)
                                          : findInFile(*media, task.input, arguments_, networks));
      ++written_;
    });
  }

  /// Decoders and encoders of photographs use one core each, so several files run side by side.
  void runPhotographs() {
    const auto count = static_cast<int>(photographs_.size());
    const int cores = threads() > 0 ? threads() : static_cast<int>(g_get_num_processors());
    const int workers = std::min({count, cores, kMostPhotographsAtOnce});
    Progress progress(counted(count, "photograph"), count);
    std::atomic<int> next = 0;
    std::atomic<int> done = 0;
    const auto runWorker = [&] {
      Networks networks(arguments_.options, workers > 1 ? 1 : threads());
      for (int index = next++; index < count && !stopped_; index = next++) {
        work(photographs_[index], networks);
        if (++done < count) progress.show(done);
      }
    };
    std::vector<std::future<void>> running(workers);
    for (std::future<void>& worker : running) worker = std::async(std::launch::async, runWorker);
    for (std::future<void>& worker : running) worker.get();
  }

  const Arguments& arguments_;
  std::set<fs::path> inputs_;
  /// This maps each reserved output to its input.
  std::map<fs::path, fs::path> claimed_;
  std::vector<Task> photographs_;
  std::vector<Task> videos_;
  /// Opening a video reads all its packets, so a single input stays open between plan() and work().
  std::unique_ptr<Media> opened_;
  std::atomic<std::size_t> written_ = 0;
  std::atomic<std::size_t> failed_ = 0;
  std::atomic<bool> stopped_ = false;
};

}  // namespace

bool runBatch(const Arguments& arguments) { return Batch(arguments).run(); }

}  // namespace xbin::cli
