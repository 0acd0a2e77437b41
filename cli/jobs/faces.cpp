// The job faces, which covers known tracks as the element xbinomialfaces covers its own.
#include <algorithm>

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
    std::vector<video::Box> boxes = toStored(options_.regions, view);
    for (video::Box& box : boxes) box.keepsCorners = options_.zonesKeepCorners;
    for (const video::Box& box : vision::boxesOf(toHide(faces, view))) boxes.push_back(box);
    if (faces.empty() && options_.coversWithoutDetection) {
      boxes = {
          {.width = view.bounds().width, .height = view.bounds().height, .keepsCorners = true}};
    }
    filter_.process(view.frame, picture.result(), options_.settings, boxes);
  }

  std::string summary() const override {
    if (tracks_.empty()) return " Found no face.";
    return " Hid " + counted(hidden_.size(), "face") +
           (sharp_.empty() ? "" : ", and left " + std::to_string(sharp_.size()) + " sharp") + ".";
  }

 private:
  /// Takes upright faces, and gives stored ones.
  vision::Faces toHide(const vision::Faces& faces, const vision::View& view) {
    const vision::Rect bounds = uprightBounds(view);
    vision::Faces hidden;
    for (vision::Face face : faces) {
      const auto holdsIt = [&](const gst::Zone& zone) {
        const video::Box box =
            zone.in(static_cast<int>(bounds.width), static_cast<int>(bounds.height));
        return vision::Rect{box.x, box.y, box.width, box.height}.contains(face.centreX(),
                                                                          face.centreY());
      };
      if (kept_.contains(face.id) || std::ranges::any_of(options_.keepRegions.list, holdsIt)) {
        sharp_.insert(face.id);
        continue;
      }
      hidden_.insert(face.id);
      static_cast<vision::Rect&>(face) = toStored(face, view);
      hidden.push_back(face);
    }
    return hidden;
  }

  Tracks tracks_;
  std::set<int> kept_;
  const Options& options_;
  video::FrameFilter filter_;
  std::set<int> hidden_;
  std::set<int> sharp_;
};

}  // namespace

std::unique_ptr<Job> makeFacesJob(Tracks tracks, std::set<int> kept, const Options& options) {
  return std::make_unique<FacesJob>(std::move(tracks), std::move(kept), options);
}

}  // namespace xbin::cli
