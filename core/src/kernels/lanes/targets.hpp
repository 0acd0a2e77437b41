// Picks the instruction sets that kernels are compiled for. Include it before any Highway header.
#pragma once

#include <hwy/detect_compiler_arch.h>

// On x86, three sets are worth their compile time: the later kinds of AVX-512 add nothing that the
// kernels use, and machines without SSE4 are rare enough to run plain C++. Meson's option
// instruction_sets can narrow the three to one.
#ifndef XBINOMIAL_X86_SETS
#define XBINOMIAL_X86_SETS (HWY_AVX3 | HWY_AVX2 | HWY_SSE4)
#endif
#define XBINOMIAL_UNUSED_X86 (((2LL << HWY_HIGHEST_TARGET_BIT_X86) - 1) & ~XBINOMIAL_X86_SETS)
// Kernels keep vectors in arrays, which the scalable sets do not allow; those machines run NEON.
#define XBINOMIAL_SCALABLE (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#define HWY_DISABLED_TARGETS (XBINOMIAL_UNUSED_X86 | XBINOMIAL_SCALABLE)

// 32-bit NEON has no vectors of doubles. They run as plain C++, so that must be compiled too.
#if HWY_ARCH_ARM_V7
#define HWY_COMPILE_ALL_ATTAINABLE
#endif

/// Selects the version of a HWY_EXPORT function for the best instruction set that has vectors of T.
/// On 32-bit ARM, Debian's Highway does not detect NEON at run time, so there the compiler's flags
/// decide.
#if HWY_ARCH_ARM_V7
#define XBINOMIAL_DISPATCH(T, function) \
  (sizeof(T) == 8 ? HWY_CHOOSE_FALLBACK(function) : &HWY_STATIC_DISPATCH(function))
#else
#define XBINOMIAL_DISPATCH(T, function) HWY_DYNAMIC_DISPATCH(function)
#endif
