// This file feeds the pictures to the core's face finder or tracker, and records the results as
// tracks.
#include "tracks/finding.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <set>

#include "jobs/upright.hpp"
#include "vision/faces/finder.hpp"

namespace xbin::cli {
namespace {

/// A face that turns away or is briefly hidden comes back as a new track. If that happens within
/// this many seconds, and near where it was lost, the time between is covered too.
constexpr double kLongestGap = 2;

/// Returns whether two boxes are alike enough in size and position to be the same face.
bool isNear(const vision::Rect& lost, const vision::Rect& found) {
  const auto [smaller, larger] = std::minmax({lost.longerSide(), found.longerSide()});
  return larger <= 2 * smaller && lost.grown(larger).contains(found.centreX(), found.centreY());
}

/// A Recorder collects the faces of successive pictures into tracks, in upright pixels.
class Recorder {
 public:
  explicit Recorder(Sheet* sheet) : sheet_(sheet) {}

  /// Adds one picture's faces. Pictures must come in order.
  void add(Picture& picture, const vision::Faces& faces, bool followsCut) {
    if (followsCut) recent_.clear();
    std::erase_if(recent_, [&](int id) { return lastOf(id).time + kLongestGap < picture.time; });
    std::vector<int> begun;
    for (const vision::Face& face : faces) {
      if (!tracks.contains(face.id)) begun.push_back(face.id);
      tracks[face.id].boxes.push_back({picture.time, toUpright(face, picture.view)});
      recent_.insert(face.id);
      if (sheet_ != nullptr) sheet_->consider(face, picture.appearance());
    }
    for (const int id : begun) bridgeTo(lastOf(id));
    previousTime_ = picture.time;
  }

  Tracks tracks;

 private:
  const TimedBox& lastOf(int id) const { return tracks.at(id).boxes.back(); }

  /// Extends the nearest lost track to the first box of a new one, which covers the time between.
  /// The two keep their own numbers, since they may be two people, of whom --keep must uncover only
  /// one.
  void bridgeTo(const TimedBox& found) {
    std::optional<int> nearest;
    const auto distanceOf = [&](int id) {
      return std::hypot(lastOf(id).box.centreX() - found.box.centreX(),
                        lastOf(id).box.centreY() - found.box.centreY());
    };
    for (const int id : recent_) {
      if (lastOf(id).time < previousTime_ && isNear(lastOf(id).box, found.box) &&
          (!nearest || distanceOf(id) < distanceOf(*nearest)))
        nearest = id;
    }
    if (!nearest) return;
    tracks.at(*nearest).boxes.push_back({previousTime_, found.box});
    recent_.erase(*nearest);
  }

  Sheet* sheet_;
  /// These are the tracks of this shot that were seen within the last kLongestGap seconds.
  std::set<int> recent_;
  double previousTime_ = 0;
};

void detectInPages(Pass& pass, vision::FaceFinder finder, const vision::DetectionSettings& settings,
                   Recorder& recorder) {
  int lastId = 0;
  while (const std::unique_ptr picture = pass.next()) {
    vision::Faces faces = finder.find(picture->appearance(), settings);
    for (vision::Face& face : faces) face.id = ++lastId;
    recorder.add(*picture, faces, /*followsCut=*/true);
  }
}

void detectInFrames(Pass& pass, vision::FaceTracker tracker, Recorder& recorder,
                    Progress& progress) {
  // The tracker gives a frame's result some frames later, so the pictures are kept until then.
  std::deque<std::unique_ptr<Picture>> waiting;
  const auto recordResults = [&] {
    for (; const std::optional result = tracker.take(); waiting.pop_front())
      recorder.add(*waiting.front(), result->faces, result->followsCut);
  };
  while (std::unique_ptr next = pass.next()) {
    Picture& picture = *waiting.emplace_back(std::move(next));
    progress.show(picture.time);
    // The time is rounded to nanoseconds, as in the GStreamer elements. That gives the same pixels
    // as they do, since even a time's last bit can move a box's edge.
    tracker.add(picture.appearance(), std::round(picture.time * 1e9) / 1e9);
    recordResults();
  }
  tracker.finish();
  recordResults();
}

}  // namespace

Tracks findTracks(Media& media, vision::Network& network, const vision::TrackerSettings& settings,
                  Progress& progress, Sheet* sheet) {
  Recorder recorder(sheet);
  const std::unique_ptr pass = media.read();
  if (media.describe().moves) {
    detectInFrames(*pass, vision::FaceTracker(network, settings), recorder, progress);
  } else {
    detectInPages(*pass, vision::FaceFinder(network), settings.detect, recorder);
  }
  return std::move(recorder.tracks);
}

}  // namespace xbin::cli
