// A fuzzer uses this header to tell libFuzzer of a wrong result.
#pragma once

#include <cstdlib>
#include <iostream>

namespace xbin::test {

inline void require(bool condition, const char* promise) {
  if (condition) return;
  std::cerr << "Broken: " << promise << "\n";
  std::abort();
}

}  // namespace xbin::test
