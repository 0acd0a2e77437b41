// A Job of the command is what the user asked for, such as "blur" or "faces", applied to the
// pictures of one file.
#pragma once

#include <memory>
#include <set>
#include <string>

#include "jobs/networks.hpp"
#include "media.hpp"
#include "options.hpp"
#include "tracks/tracks.hpp"

namespace xbin::cli {

/// The options and the networks that a job was made with must outlive it.
class Job {
 public:
  virtual ~Job() = default;

  /// Fills in the picture's result. Pictures come in order, and each is shown from its own time
  /// until `end`, in seconds.
  virtual void apply(Picture& picture, double end) = 0;
  /// Call this after the last picture. It returns sentences to append to the line that is printed
  /// for the file, each with a space before it. It throws if the output must not be used.
  virtual std::string conclude() const { return {}; }
};

/// Makes a job that blurs, sharpens or finds edges.
std::unique_ptr<Job> makeFilterJob(const Options& options);
/// Makes a job that covers all tracks, except those whose numbers are in `kept`.
std::unique_ptr<Job> makeFacesJob(Tracks tracks, std::set<int> kept, const Options& options);
/// Makes a job that hides all but the people. `moves` is as in Description.
std::unique_ptr<Job> makeBackgroundJob(Networks& networks, const Options& options, bool moves);

/// Throws if one of the regions would cover nothing of this input.
void checkRegions(const Options& options, const Description& description);

}  // namespace xbin::cli
