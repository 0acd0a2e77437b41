// This file walks the input folders, and chooses the path of each output.
#include "files/tasks.hpp"

#include <algorithm>

#include "errors.hpp"
#include "files/input_file.hpp"

namespace xbin::cli {
namespace {

namespace fs = std::filesystem;

bool isFolder(const fs::path& path) {
  std::error_code unreadable;
  return fs::is_directory(path, unreadable);
}

/// Returns a path to the folder that ends in its name, and not in a slash, "." or "..".
fs::path withOwnName(const fs::path& folder) {
  const fs::path path = folder.has_filename() ? folder : folder.parent_path();
  const bool isNameless = path.filename() == "." || path.filename() == "..";
  return isNameless ? fs::canonical(path) : path;
}

/// Adds a task for each file under `folder`, with the same relative path under `output`. The folder
/// `results` is skipped, since it may lie inside and hold the outputs of an earlier run.
void addFolder(const fs::path& folder, const fs::path& output, const fs::path& results,
               std::vector<Task>& tasks) {
  std::error_code fault;
  std::vector<fs::path> entries(fs::directory_iterator(folder, fault), {});
  if (fault) tasks.push_back({folder, output, false, true, fault.message() + "."});
  std::ranges::sort(entries);
  for (const fs::path& entry : entries) {
    if (entry.filename().string().starts_with('.') || fs::equivalent(entry, results, fault))
      continue;
    // A link to a folder is not followed, since it may lead in a circle.
    if (isFolder(entry) && !fs::is_symlink(entry)) {
      addFolder(entry, output / entry.filename(), results, tasks);
    } else {
      tasks.push_back({entry, output / entry.filename(), false, true});
    }
  }
}

}  // namespace

std::vector<Task> listTasks(const std::vector<fs::path>& inputs, const fs::path& output,
                            const std::string& job) {
  const bool isSingle = inputs.size() == 1;
  if (!output.empty() && !isFolder(output)) {
    if (isSingle && !isFolder(inputs[0]) && output.has_filename())
      return {{inputs[0], output, true}};
    if (fs::exists(output) || isNamedAsMedia(output)) {
      throw UsageError("For a folder or several inputs, the output must be a folder, but " +
                       output.string() + " is the name of a file.");
    }
  }

  std::vector<Task> tasks;
  for (const fs::path& input : inputs) {
    if (isFolder(input)) {
      const fs::path named = withOwnName(input);
      const fs::path results = output.empty() ? fs::path(named.string() + "-" + job)
                               : isSingle     ? output
                                              : output / named.filename();
      addFolder(input, results, output, tasks);
    } else if (output.empty()) {
      const std::string name = input.stem().string() + "-" + job + input.extension().string();
      tasks.push_back({input, input.parent_path() / name});
    } else {
      tasks.push_back({input, output / input.filename()});
    }
  }
  return tasks;
}

}  // namespace xbin::cli
