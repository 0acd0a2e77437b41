// This is the benchmarks' entry point. It takes Google Benchmark's flags, and --avx2 to keep our
// kernels off AVX-512.
#include <gst/gst.h>
#include <hwy/targets.h>

#include <algorithm>
#include <iostream>
#include <string_view>

#include "report.hpp"

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  if (argc == 2 && std::string_view(argv[1]) == "--avx2") {
    // Highway's better targets have lower bits.
    hwy::DisableTargets(HWY_AVX2 - 1);
  } else if (benchmark::ReportUnrecognizedArguments(argc, argv)) {
    return 2;
  }
  gst_init(nullptr, nullptr);
  xbin::bench::addBlurs();
  xbin::bench::addFilters();
  xbin::bench::addMasks();
  xbin::bench::addVariableBlurs();
  xbin::bench::addScaling();
  xbin::bench::addPipelines();
  xbin::bench::addFrames();
  xbin::bench::addNetworks();
  xbin::bench::addPeers();
  xbin::bench::runAndReport();
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 1;
}
