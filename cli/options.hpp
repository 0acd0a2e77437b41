// This file offers the properties of the GStreamer elements as options of the command.
#pragma once

#include <string>
#include <vector>

#include "properties/network_settings.hpp"

namespace xbin::cli {

enum class JobKind { Blur, Sharpen, Edges, Faces, Background };

struct Options : properties::Options {
  /// An empty path stands for the published file, in its usual folders.
  std::string faceModel;
  std::string personModel;
};

/// An OptionReader collects the values of one job's properties. Only one may be made in a process.
class OptionReader {
 public:
  explicit OptionReader(JobKind job);

  /// Returns the job's properties. Each one's name is also the name of its option.
  const std::vector<GParamSpec*>& specs() const { return specs_; }
  /// Returns the lines of the help that list these options.
  std::string describe() const;

  /// Sets the property `specs()[index]`. It throws a UsageError if the property does not take that
  /// value.
  void set(std::size_t index, const std::string& text);
  /// Returns all values. It throws a UsageError if --regions or --keep-regions is malformed.
  Options options() const;

 private:
  JobKind job_;
  properties::Specs byId_;
  std::vector<GParamSpec*> specs_;
  properties::Properties values_;
};

}  // namespace xbin::cli
