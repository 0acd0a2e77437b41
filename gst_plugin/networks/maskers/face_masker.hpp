// Masks that carry the boxes of faces.
//
// Only some frames are searched. Those between two searches wait for the second, and take the boxes
// of the first. If the two searches disagree, someone has moved or come, so the frame in the middle
// is searched too, and so on.
#pragma once

#include <atomic>
#include <deque>

#include "networks/maskers/change_watch.hpp"
#include "networks/maskers/masker.hpp"
#include "networks/models/face_detector.hpp"

namespace xbin::gst {

class FaceMasker final : public Masker {
 public:
  static constexpr const char* kBoxType = "face";

  struct Settings {
    std::atomic<double> threshold = 0;
    std::atomic<Time> interval = 0;
    std::atomic<int> size = 0;  ///< Zero follows the frame.
    std::atomic<Time> lead = 0;
  } settings;

  const ModelKind& modelKind() const override { return FaceDetector::kKind; }
  /// The copy itself carries the boxes.
  GstVideoFormat maskFormat() const override { return GST_VIDEO_FORMAT_BGR; }
  cv::Size copySize(const GstVideoInfo& frame, bool live) const override;

  Fault load(const OnnxModel& model) override;
  Fault add(SmallCopy copy, Masks& masks) override;
  Fault finish(Masks& masks) override;
  void forget() override;

 private:
  Fault search(const SmallCopy& copy, double threshold, Faces& faces);
  Fault searchAndRelease(std::size_t count, Masks& masks);
  void releaseOldest(Masks& masks);

  FaceDetector detector_;
  std::deque<SmallCopy> waiting_;
  Faces faces_;  ///< Of the last search before those that wait.
  std::optional<Time> searchedAt_;
  ChangeWatch changes_;
};

}  // namespace xbin::gst
