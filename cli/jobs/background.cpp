// This file implements the job "background", which does what the element xbinomialbackground does.
#include "jobs/job.hpp"

namespace xbin::cli {
namespace {

class BackgroundJob final : public Job {
 public:
  BackgroundJob(Networks& networks, const Options& options, bool moves)
      : options_(options), moves_(moves), masker_(networks.person(), networks.faces()) {}

  void apply(Picture& picture, double /*end*/) override {
    // Without a time, the masker treats the picture as a photograph of its own.
    const std::optional time = moves_ ? std::optional(picture.time) : std::nullopt;
    const vision::PersonMask mask =
        masker_.mask(picture.appearance(), time, personOptionsOf(options_));
    filter_.process(picture.view.frame, picture.result(), mask, backgroundOptionsOf(options_));
  }

 private:
  const Options& options_;
  bool moves_;
  vision::PersonMasker masker_;
  vision::BackgroundFilter filter_;
};

}  // namespace

std::unique_ptr<Job> makeBackgroundJob(Networks& networks, const Options& options, bool moves) {
  return std::make_unique<BackgroundJob>(networks, options, moves);
}

}  // namespace xbin::cli
