// What is done to the pictures of one file.
#pragma once

#include <memory>
#include <set>
#include <string>

#include "jobs/networks.hpp"
#include "media.hpp"
#include "options.hpp"
#include "tracks/tracks.hpp"

namespace xbin::cli {

/// A job refers to the options and the networks that it was made with.
class Job {
 public:
  virtual ~Job() = default;

  /// Fills in the picture's result. Pictures come in order, and each is shown until `end`.
  virtual void apply(Picture& picture, double end) = 0;
  /// Call it after the last picture. It gives sentences for the closing line, each after a space,
  /// or throws if the output must not be used.
  virtual std::string conclude() const { return {}; }
};

/// Blurs, sharpens or finds edges.
std::unique_ptr<Job> makeFilterJob(const Options& options);
/// Covers all tracks but those that are kept.
std::unique_ptr<Job> makeFacesJob(Tracks tracks, std::set<int> kept, const Options& options);
std::unique_ptr<Job> makeBackgroundJob(Networks& networks, const Options& options, bool moves);

/// Throws if one of the regions would cover nothing of this input.
void checkRegions(const Options& options, const Description& description);

}  // namespace xbin::cli
