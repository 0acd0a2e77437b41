// This file runs the job on all input files, in such a way that one bad file does not stop the
// rest.
#pragma once

#include "arguments.hpp"

namespace xbin::cli {

/// Processes all inputs and prints a line for each. It returns whether all of them succeeded.
bool runBatch(const Arguments& arguments);

}  // namespace xbin::cli
