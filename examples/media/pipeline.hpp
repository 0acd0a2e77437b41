// What the GStreamer examples share: a pipeline from an input, through a filter, to an output.
#pragma once

#include <gst/gst.h>

#include <atomic>
#include <memory>
#include <string>

#include "input.hpp"
#include "output.hpp"

class Pipeline {
 public:
  /// `middle` is the launch line between the two ends, and has an element named "filter".
  /// Without an output's path, the frames go to a window.
  Pipeline(const Input& input, const std::string& middle, const std::string& outputPath);

  /// Sets a property of the filter, from PROPERTY=VALUE. Throws if it has no such one or value.
  void set(const std::string& assignment) const;

  /// From now on, Ctrl-C ends the stream, and the file is finished with what it has so far.
  void play();

  /// It stays the pipeline's.
  GstElement* element(const char* name) const;

  /// Ends the stream early, as Ctrl-C does.
  void end();
  bool wasEndedEarly() const { return ending_; }

  /// Waits for the end of the stream, or for the next warning, which it prints. Throws on an error.
  bool hasEnded(GstClockTime timeout);

  /// Gives the file its name, once the stream has ended. Without this call, nothing is left of it.
  void finish() const;

  struct Progress {
    int frames;            ///< That have left the filter.
    double filterSeconds;  ///< Spent in it, if it works in its caller's thread.
    double seconds;        ///< Of the stream, up to the end of the last of those frames.
    double lengthSeconds;  ///< Of the whole stream, or 0 if that is unknown.
  };
  Progress progress() const;

 private:
  struct Stop {
    void operator()(GstElement* pipeline) const;
  };

  void measureFilter();
  void measureSound(GstPad* pad);
  void warnIfCutShort() const;

  Output output_;
  bool inputIsCutShort_;
  bool ending_ = false;
  std::atomic<int> frames_ = 0;
  std::atomic<gint64> enteredFilter_ = 0;
  std::atomic<gint64> filterMicroseconds_ = 0;
  std::atomic<GstClockTime> position_ = 0;
  std::atomic<GstClockTime> soundPosition_ = 0;  ///< Of the track that ends last.
  // The last, so that its threads have stopped before the other members go.
  std::unique_ptr<GstElement, Stop> pipeline_;
};
