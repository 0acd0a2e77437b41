// The options that are properties of the GStreamer elements.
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

/// Takes the values of one job's properties. Only one may be made in a process.
class OptionReader {
 public:
  explicit OptionReader(JobKind job);

  /// The job's properties. Their names are those of the options.
  const std::vector<GParamSpec*>& specs() const { return specs_; }
  /// The lines of the help.
  std::string describe() const;

  /// `index` counts the specs. It throws a UsageError for a value that the property does not take.
  void set(std::size_t index, const std::string& text);
  Options options() const;

 private:
  JobKind job_;
  properties::Specs byId_;
  std::vector<GParamSpec*> specs_;
  properties::Properties values_;
};

}  // namespace xbin::cli
