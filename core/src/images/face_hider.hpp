// The FaceHider of the OpenCV and Python modules. It finds and covers the faces of each image
// without waiting for later frames.
#pragma once

#include <vector>

#include "images/network_view.hpp"
#include "video/frame_filter.hpp"
#include "vision/faces/tracker.hpp"

namespace xbin::images {

/// A face whose box is clipped to the image and rounded outwards to whole pixels.
struct FoundFace {
  int id;
  Area box;
  double score;
};

/// An object serves one call at a time. Bad arguments throw std::invalid_argument. What the network
/// throws is passed on, and the next frame then begins a new video.
class FaceHider {
 public:
  /// The network runs Model::Faces. It and the executor must outlive the FaceHider.
  FaceHider(vision::Network& network, Executor* executor, double threshold, CoverMode mode);

  std::vector<FoundFace> find(const InputImage& input);
  void apply(const InputImage& input, const ImageView& dst);

 private:
  vision::Faces facesIn(const InputImage& input);

  vision::Network& network_;
  vision::DetectionSettings detectionSettings_;
  video::Mode mode_;
  vision::FaceTracker tracker_;
  video::FrameFilter filter_;
};

}  // namespace xbin::images
