#include "networks/maskers/face_masker.hpp"

#include "boxes/cut_meta.hpp"
#include "masks/fit.hpp"

namespace xbin::gst {
namespace {

constexpr double kSmallestOwnSize = 320;
constexpr double kUsualSize = 640;
constexpr double kLargestOwnSize = 1280;
/// xbinomialmask holds frames for only so long, and each copy takes memory.
constexpr Time kLongestWait = GST_SECOND;
constexpr std::size_t kMostWaiting = 64;
/// Of a box's size. The usual margin covers a face that has moved by less.
constexpr double kSmallMove = 0.2;
/// Of the threshold. The network is less sure of a face that tilts or gets dark.
constexpr double kShareToStay = 0.5;
/// Boxes of two searches that share this much of their union are of one face.
constexpr double kStillThere = 0.3;

bool isNear(const cv::Rect2d& a, const cv::Rect2d& b) {
  const double reach = kSmallMove * std::max({a.width, a.height, b.width, b.height});
  return cv::norm(a.tl() - b.tl()) <= reach && cv::norm(a.br() - b.br()) <= reach;
}

bool areAllIn(const Faces& some, const Faces& others) {
  return std::all_of(some.begin(), some.end(), [&](const Face& face) {
    return std::any_of(others.begin(), others.end(),
                       [&](const Face& other) { return isNear(face.box, other.box); });
  });
}

/// The candidates that reach the threshold, and weaker ones that lie where a face was before.
Faces facesAmong(Faces candidates, double threshold, const Faces& before) {
  std::erase_if(candidates, [&](const Face& candidate) {
    return candidate.score < threshold &&
           std::none_of(before.begin(), before.end(), [&](const Face& face) {
             return 1 - cv::jaccardDistance(face.box, candidate.box) >= kStillThere;
           });
  });
  return candidates;
}

}  // namespace

cv::Size FaceMasker::copySize(const GstVideoInfo& frame, bool live) const {
  const double shape = shapeOf(frame);
  const double shown = frame.height * std::max(shape, 1.0);
  // Enlarging finds next to nothing more. A file can wait for a search that finds its smaller
  // faces.
  const double own = std::clamp(shown / 2, std::clamp(shown, kSmallestOwnSize, kUsualSize),
                                live ? kUsualSize : kLargestOwnSize);
  const int given = settings.size;
  const double longer = given > 0 ? given : own;
  const auto even = [&](double share) {
    return 2 * std::max(cvRound(longer * std::min(share, 1.0) / 2), 1);
  };
  return {even(shape), even(1 / shape)};
}

Fault FaceMasker::load(const OnnxModel& model) {
  detector_ = FaceDetector(model);
  Faces faces;
  return detector_.detect(cv::Mat(32, 64, CV_8UC3, cv::Scalar::all(128)), 1, faces);
}

Fault FaceMasker::add(SmallCopy copy, Masks& masks) {
  const Time time = copy.timed->start;
  const Change change = changes_.see(*MappedPixels(copy));
  // Each side of it gets a search of its own, however short the shot.
  if (change != Change::Usual) {
    if (Fault fault = finish(masks)) return fault;
  }
  Owned<GstBuffer>& mask = copy.timed->buffer;
  mask.reset(gst_buffer_make_writable(mask.release()));
  if (change == Change::Cut) markAsFirstAfterCut(mask.get());
  waiting_.push_back(std::move(copy));
  if (!searchedAt_ || time + kSameTime >= *searchedAt_ + settings.interval) {
    searchedAt_ = time;
    return searchAndRelease(waiting_.size(), masks);
  }
  // A live frame waits only for its lead. The newest stays in any case, since it may be the last.
  const Time oldest = time - std::min<Time>(settings.lead, kLongestWait);
  while (waiting_.size() > kMostWaiting || waiting_.front().timed->start < oldest)
    releaseOldest(masks);
  return {};
}

Fault FaceMasker::finish(Masks& masks) {
  searchedAt_.reset();
  return searchAndRelease(waiting_.size(), masks);
}

void FaceMasker::forget() {
  searchedAt_.reset();
  waiting_.clear();
  faces_.clear();
}

Fault FaceMasker::search(const SmallCopy& copy, double threshold, Faces& faces) {
  const MappedPixels stored(copy);
  const cv::Mat upright = copy.orientation.upright(*stored);
  if (Fault fault = detector_.detect(upright, threshold, faces)) return fault;
  for (Face& face : faces) face.box = copy.orientation.stored(face.box, upright.size());
  return {};
}

/// Of the oldest `count` that wait. The last of them is searched, and others as needed.
Fault FaceMasker::searchAndRelease(std::size_t count, Masks& masks) {
  if (count == 0) return {};
  const double threshold = settings.threshold;
  Faces candidates;
  if (Fault fault = search(waiting_[count - 1], kShareToStay * threshold, candidates)) return fault;
  Faces faces = facesAmong(candidates, threshold, faces_);
  while (count > 1 && !(areAllIn(faces, faces_) && areAllIn(faces_, faces))) {
    const std::size_t half = count / 2;
    if (Fault fault = searchAndRelease(half, masks)) return fault;
    count -= half;
    faces = facesAmong(candidates, threshold, faces_);
  }
  for (; count > 1; --count) releaseOldest(masks);
  faces_ = std::move(faces);
  releaseOldest(masks);
  return {};
}

void FaceMasker::releaseOldest(Masks& masks) {
  Owned<GstBuffer> mask = std::move(waiting_.front().timed->buffer);
  waiting_.pop_front();
  for (const Face& face : faces_) {
    const cv::Rect box(cv::Point(cvFloor(face.box.x), cvFloor(face.box.y)),
                       cv::Point(cvCeil(face.box.br().x), cvCeil(face.box.br().y)));
    gst_buffer_add_video_region_of_interest_meta(mask.get(), kBoxType, box.x, box.y, box.width,
                                                 box.height);
  }
  masks.push_back(std::move(mask));
}

}  // namespace xbin::gst
