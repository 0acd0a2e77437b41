// Takes one input to its output.
#pragma once

#include "arguments.hpp"
#include "files/tasks.hpp"
#include "jobs/networks.hpp"
#include "media.hpp"

namespace xbin::cli {

/// The task's output, with an ending that can be written. It throws if that format would lose
/// something, unless the user has allowed it.
std::filesystem::path checkedOutput(const Media& media, const Task& task,
                                    const Arguments& arguments);

/// Runs the job on a task whose output has been checked, and returns the line to print.
std::string filterFile(Media& media, const Task& task, const Arguments& arguments,
                       Networks& networks);

/// Does the work of --find, and returns the line to print.
std::string findInFile(Media& media, const std::filesystem::path& input, const Arguments& arguments,
                       Networks& networks);
std::filesystem::path sheetBeside(const std::filesystem::path& tracks);

}  // namespace xbin::cli
