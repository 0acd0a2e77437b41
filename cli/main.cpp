// This is the entry point of the command xbinomial, which docs/command.md describes. The exit
// status is 1 if any file failed, and 2 if the arguments are wrong.
#include "arguments.hpp"
#include "batch.hpp"
#include "console.hpp"
#include "errors.hpp"
#include "files/output_file.hpp"
#include "photographs/photographs.hpp"

int main(int count, char** words) try {
  using namespace xbin::cli;
  const std::optional arguments = parseArguments(count, words);
  if (!arguments) return 0;
  removeOutputsOnSignals();
  photographs::initialise(arguments->options.threads);
  return runBatch(*arguments) ? 0 : 1;
} catch (const xbin::cli::UsageError& error) {
  xbin::cli::printError(error.what());
  return 2;
} catch (const std::exception& error) {
  xbin::cli::printError(error.what());
  return 1;
}
