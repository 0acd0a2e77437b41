// This file implements the jobs "blur", "sharpen" and "edges", which do what the element xbinomial
// does.
#include "jobs/job.hpp"
#include "jobs/upright.hpp"
#include "text.hpp"
#include "video/frame_filter.hpp"

namespace xbin::cli {
namespace {

class FilterJob final : public Job {
 public:
  explicit FilterJob(const Options& options) : options_(options) {}

  void apply(Picture& picture, double /*end*/) override {
    video::Settings settings = options_.settings;
    settings.blur = toStored(settings.blur, picture.view.orientation);
    filter_.process(picture.view.frame, picture.result(), settings,
                    regions_.in(options_.regions, picture.view));
  }

 private:
  const Options& options_;
  UprightZones regions_;
  video::FrameFilter filter_;
};

}  // namespace

std::unique_ptr<Job> makeFilterJob(const Options& options) {
  return std::make_unique<FilterJob>(options);
}

void checkRegions(const Options& options, const Description& description) {
  const std::vector<properties::Zone>& zones = options.regions->list;
  const auto [width, height] = std::pair(description.width, description.height);
  for (std::size_t i = 0; i < zones.size(); ++i) {
    if (!zones[i].in(width, height).touches(width, height)) {
      throw std::runtime_error("Region " + std::to_string(i + 1) + " covers none of its " +
                               sizeText(width, height) + " pixels.");
    }
  }
}

}  // namespace xbin::cli
