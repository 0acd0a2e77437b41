// This file implements the job "faces". It covers tracks that were found or read beforehand, in the
// way that the element xbinomialfaces covers its own.
#include <algorithm>
#include <iterator>

#include "jobs/job.hpp"
#include "jobs/upright.hpp"
#include "text.hpp"
#include "video/frame_filter.hpp"
#include "vision/faces/cover.hpp"

namespace xbin::cli {
namespace {

class FacesJob final : public Job {
 public:
  FacesJob(Tracks tracks, std::set<int> kept, const Options& options)
      : tracks_(std::move(tracks)), kept_(std::move(kept)), options_(options) {}

  void apply(Picture& picture, double end) override {
    const vision::View& view = picture.view;
    const vision::Faces faces = facesDuring(tracks_, picture.time, end);
    std::vector<video::Box> boxes = regions_.in(options_.regions, view);
    for (video::Box& box : boxes) box.keepsCorners = options_.regionsKeepCorners;
    vision::Faces ellipses;
    for (vision::Face face : faces) {
      if (staysSharp(face, view)) {
        sharp_.insert(face.id);
        continue;
      }
      hidden_.insert(face.id);
      static_cast<vision::Rect&>(face) = toStored(face, view);
      // A typed track may be a number plate, so its corners are covered as those of a region are.
      if (tracks_.at(face.id).isFace || !options_.regionsKeepCorners) {
        ellipses.push_back(face);
      } else {
        boxes.emplace_back(vision::boxesOf({face}).at(0)).keepsCorners = true;
      }
    }
    std::ranges::copy(vision::boxesOf(ellipses), std::back_inserter(boxes));
    if (faces.empty() && coversWithoutFaces()) {
      boxes = {
          {.width = view.bounds().width, .height = view.bounds().height, .keepsCorners = true}};
    }
    filter_.process(view.frame, picture.result(), coverSettingsOf(options_), boxes);
  }

  std::string conclude() const override {
    std::size_t typed = 0;
    for (const auto& [id, track] : tracks_) {
      if (!hidden_.contains(id) && !sharp_.contains(id))
        throw std::runtime_error("Track " + std::to_string(id) + " lies outside its time.");
      if (!track.isFace && hidden_.contains(id)) ++typed;
    }
    if (tracks_.empty()) return " Found no face.";
    return " Hid " + counted(hidden_.size() - typed, "face") +
           (typed == 0 ? "" : " and " + counted(typed, "typed track")) +
           (sharp_.empty() ? "" : ", and left " + std::to_string(sharp_.size()) + " sharp") + ".";
  }

 private:
  /// Returns whether a picture with no face is covered whole. Under Auto, that is so until the
  /// first face has been seen.
  bool coversWithoutFaces() const {
    using properties::NoDetection;
    return options_.onNoDetection == NoDetection::Filter ||
           (options_.onNoDetection == NoDetection::Auto && hidden_.empty() && sharp_.empty());
  }

  /// Returns whether --keep names the face, or its centre lies in --keep-regions.
  bool staysSharp(const vision::Face& upright, const vision::View& view) {
    const vision::Rect bounds = uprightBounds(view);
    keptZones_.place(options_.keepRegions, static_cast<int>(bounds.width),
                     static_cast<int>(bounds.height));
    return kept_.contains(upright.id) || keptZones_.contain({upright.centreX(), upright.centreY()});
  }

  Tracks tracks_;
  std::set<int> kept_;
  const Options& options_;
  UprightZones regions_;
  properties::PlacedZones keptZones_;
  video::FrameFilter filter_;
  /// These two hold the tracks that have been covered, and left sharp, in any picture so far.
  std::set<int> hidden_;
  std::set<int> sharp_;
};

}  // namespace

std::unique_ptr<Job> makeFacesJob(Tracks tracks, std::set<int> kept, const Options& options) {
  return std::make_unique<FacesJob>(std::move(tracks), std::move(kept), options);
}

}  // namespace xbin::cli
