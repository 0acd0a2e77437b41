// Comes before any Highway header, and picks the instruction sets that kernels are compiled for.
#pragma once

// Kernels keep vectors in arrays, which the scalable sets do not allow; those machines run NEON.
// Machines without SSE4 are too rare to be worth the compile time, and run plain C++.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
