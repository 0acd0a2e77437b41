// Keeps a library's chatter off the user's terminal.
#pragma once

#include <iostream>
#include <mutex>
#include <thread>

namespace xbin::networks {

/// While an object lives, what its thread writes to std::cerr is dropped. Other threads' text
/// passes.
class QuietThread {
 public:
  QuietThread() : lock_(filter().mutex) {
    filter().quiet = std::this_thread::get_id();
    filter().next = std::cerr.rdbuf();
    std::cerr.rdbuf(&filter());
  }
  ~QuietThread() { std::cerr.rdbuf(filter().next); }

 private:
  struct Filter : std::streambuf {
    int_type overflow(int_type letter) override {
      if (letter == traits_type::eof() || std::this_thread::get_id() == quiet) return 0;
      return next->sputc(traits_type::to_char_type(letter));
    }

    std::mutex mutex;
    std::thread::id quiet;
    std::streambuf* next = nullptr;
  };

  /// The filter outlives each use, since another thread may still be writing through it.
  static Filter& filter() {
    static Filter one;
    return one;
  }

  std::lock_guard<std::mutex> lock_;
};

}  // namespace xbin::networks
