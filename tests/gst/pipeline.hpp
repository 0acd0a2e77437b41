// This header lets a test run and watch a whole pipeline of real elements.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "gst/element.hpp"

namespace xbin::test {

class Pipeline {
 public:
  explicit Pipeline(const std::string& launchLine);
  Pipeline(const Pipeline&) = delete;
  Pipeline& operator=(const Pipeline&) = delete;
  ~Pipeline();

  static bool hasElement(const char* factory);

  /// The pipeline keeps ownership of what these two functions return.
  GstElement* element(const char* name) const;
  GstPad* pad(const char* element, const char* name) const;

  /// Calls visit from the streaming thread, for each buffer that passes a pad.
  void watch(const char* element, const char* pad,
             const std::function<void(GstBuffer*)>& visit) const;
  /// This is like watch(), but the buffer may be changed.
  void edit(const char* element, const char* pad,
            const std::function<void(GstBuffer*)>& change) const;
  /// Answers the allocation queries that reach a pad.
  void answerAllocation(const char* element, const char* pad,
                        const std::function<void(GstQuery*)>& answer) const;

  void play() const;
  /// Plays, and returns "" at the end of the stream, an error's text, or "timeout".
  std::string finish();
  /// Returns the warnings that finish() has seen.
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  GstElement* pipeline_;
  std::vector<std::string> warnings_;
};

}  // namespace xbin::test
