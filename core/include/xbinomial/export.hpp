#pragma once

/// Marks what libxbinomial exports. XBINOMIAL_STATIC hides it in modules that embed the core.
#if defined(__GNUC__) && !defined(XBINOMIAL_STATIC)
#define XBINOMIAL_API __attribute__((visibility("default")))
#else
#define XBINOMIAL_API
#endif
