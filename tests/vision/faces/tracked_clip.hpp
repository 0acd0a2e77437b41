// Plays a painted clip through a tracker.
#pragma once

#include <gtest/gtest.h>

#include <deque>
#include <functional>
#include <set>

#include "vision/faces/painted_faces.hpp"
#include "vision/faces/tracker.hpp"

namespace xbin::test {

using FaceBoxes = std::vector<vision::Rect>;

struct PaintedClip {
  int frames = 20;
  /// This gives the faces of each frame, which are painted last.
  std::function<FaceBoxes(int)> faces = [](int) { return FaceBoxes(); };
  std::function<void(Painting&, int)> scenery = [](Painting&, int) {};
  std::function<double(int)> time = [](int number) { return number / 30.0; };
  int width = 400;
  int height = 160;
  vision::Orientation storedAs = {};
  vision::Orientation tag = {};
};

/// Each frame is freed as soon as its result has been taken.
class TrackedClip {
 public:
  explicit TrackedClip(PaintedClip clip, const vision::TrackerSettings& settings = {})
      : clip_(std::move(clip)) {
    vision::FaceTracker tracker(network, settings);
    std::deque<Painting> waiting;
    for (int number = 0; number <= clip_.frames; ++number) {
      if (number == clip_.frames) {
        tracker.finish();
      } else {
        tracker.add(waiting.emplace_back(paint(number)).view(clip_.tag), clip_.time(number));
      }
      while (const std::optional result = tracker.take()) {
        results.push_back(*result);
        waiting.pop_front();
      }
      mostWaiting = std::max(mostWaiting, tracker.waiting());
    }
  }

  /// The box is in the upright picture.
  bool covers(int number, const vision::Rect& box) const {
    const auto stored = [&](const vision::Rect& upright) {
      return clip_.storedAs.stored(upright, clip_.width, clip_.height);
    };
    return test::covers(results.at(number).faces, stored(box),
                        stored({0, 0, 1.0 * clip_.width, 1.0 * clip_.height}));
  }

  /// Succeeds if no face shows, and no frame's boxes add up to more than this fraction of it.
  testing::AssertionResult hidesJustFaces(double most = 0.1) const {
    if (std::ssize(results) != clip_.frames)
      return testing::AssertionFailure() << results.size() << " results";
    for (int number = 0; number < clip_.frames; ++number) {
      for (const vision::Rect& box : clip_.faces(number)) {
        if (!covers(number, box))
          return testing::AssertionFailure() << "frame " << number << " is bare at " << box.x;
      }
      if (boxedArea(number) > most * clip_.width * clip_.height)
        return testing::AssertionFailure() << "frame " << number << " has " << boxedArea(number);
    }
    return testing::AssertionSuccess();
  }

  double boxedArea(int number) const {
    double area = 0;
    for (const vision::Face& face : results.at(number).faces) area += face.area();
    return area;
  }

  std::set<int> tracks() const {
    std::set<int> ids;
    for (const vision::TrackedFrame& result : results) {
      for (const vision::Face& face : result.faces) ids.insert(face.id);
    }
    return ids;
  }

  PaintedFaceNetwork network;
  std::vector<vision::TrackedFrame> results;
  std::size_t mostWaiting = 0;

 private:
  Painting paint(int number) const {
    Painting picture(clip_.width, clip_.height);
    clip_.scenery(picture, number);
    for (const vision::Rect& box : clip_.faces(number)) picture.paintFace(box);
    return clip_.storedAs == vision::Orientation() ? picture : picture.storedAs(clip_.storedAs);
  }

  PaintedClip clip_;
};

inline vision::Rect faceAt(double x, double y = 60, double side = 24) { return {x, y, side, side}; }

}  // namespace xbin::test
