// The macro that controls which symbols the shared library exports.
#pragma once

/// Marks what libxbinomial exports. XBINOMIAL_STATIC hides it in modules that embed the core.
#if defined(XBINOMIAL_STATIC)
#define XBINOMIAL_API
#elif defined(_WIN32) && defined(XBINOMIAL_EXPORTS)
#define XBINOMIAL_API __declspec(dllexport)
#elif defined(_WIN32)
#define XBINOMIAL_API __declspec(dllimport)
#else
#define XBINOMIAL_API __attribute__((visibility("default")))
#endif
