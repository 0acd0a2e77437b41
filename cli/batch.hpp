// Works through all the files, so that one bad file does not stop the rest.
#pragma once

#include "arguments.hpp"

namespace xbin::cli {

/// Prints a line for each file, and returns whether all went well.
bool runBatch(const Arguments& arguments);

}  // namespace xbin::cli
