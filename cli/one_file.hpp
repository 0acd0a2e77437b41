// This file does the work on one input: it checks the output's format, and runs the job or --find.
#pragma once

#include "arguments.hpp"
#include "files/tasks.hpp"
#include "jobs/networks.hpp"
#include "media.hpp"

namespace xbin::cli {

/// Returns the task's output path, with the ending of a format that can be written. It throws if
/// that format would lose something, unless --allow-loss was given.
std::filesystem::path checkedOutput(const Media& media, const Task& task,
                                    const Arguments& arguments);

/// Runs the job on a task whose output has been checked, and returns the line to print.
std::string filterFile(Media& media, const Task& task, const Arguments& arguments,
                       Networks& networks);

/// Does the work of --find, and returns the line to print.
std::string findInFile(Media& media, const std::filesystem::path& input, const Arguments& arguments,
                       Networks& networks);
/// Returns the path of the sheet of faces that --find writes beside this file of tracks.
std::filesystem::path sheetBeside(const std::filesystem::path& tracks);

}  // namespace xbin::cli
