// This file collects FFmpeg's logged errors, and makes messages for the user from them and its
// error codes.
#include "videos/ffmpeg.hpp"

#include <array>
#include <cstdarg>
#include <cstdio>
#include <mutex>
#include <stdexcept>
#include <utility>

namespace xbin::cli::videos {
namespace {

thread_local std::string loggedErrors;

void keepErrors(void*, int level, const char* format, va_list arguments) noexcept {
  constexpr std::size_t kMostBytes = 2000;
  if (level > AV_LOG_ERROR || loggedErrors.size() > kMostBytes) return;
  std::array<char, 200> line = {};
  std::vsnprintf(line.data(), line.size(), format, arguments);
  try {
    loggedErrors += line.data();
  } catch (const std::bad_alloc&) {
    return;  // The call that logged this also returns an error.
  }
}

}  // namespace

void captureLog() {
  static std::once_flag once;
  std::call_once(once, av_log_set_callback, keepErrors);
}

std::string takeLoggedErrors() { return std::exchange(loggedErrors, {}); }

int check(int result, const char* failure) {
  if (result >= 0) return result;
  if (result == AVERROR(ENOMEM)) throw std::bad_alloc();
  std::array<char, AV_ERROR_MAX_STRING_SIZE> text = {};
  av_strerror(result, text.data(), text.size());
  std::string cause = text.data();

  // These codes say next to nothing, so the cause is taken from the last line of the log.
  if (result == AVERROR(EINVAL) || result == AVERROR_EXTERNAL || result == -1) {
    std::string log = takeLoggedErrors();
    log.erase(log.find_last_not_of(".\n ") + 1);
    if (!log.empty()) cause = log.substr(log.rfind('\n') + 1);
  }
  throw std::runtime_error(failure + (": " + cause) + ".");
}

}  // namespace xbin::cli::videos
