// Splits a video into shots, and smooths the masks of each shot over time.
#include "vision/people/person_masker.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "vision/people/shot.hpp"
#include "vision/people/smoothing.hpp"

namespace xbin::vision::people {

/// These are in seconds. A frame whose time repeats or goes backwards is taken to follow at the
/// usual rate. A long gap counts as a short one, since the frames tell better what has happened in
/// it.
constexpr double kUsualFrameInterval = 1.0 / 30;
constexpr double kLongestFrameInterval = 0.5;

/// Returns the mask's value for each of the segmenter's. If white is not above black, the table is
/// a hard threshold.
LookupTable lookupTableOf(const PersonOptions& options) {
  const double range = std::max(options.white - options.black, 1.0 / 1024);
  LookupTable table = {};
  for (int value = 0; value < 256; ++value)
    table[value] = std::lround(255 * std::clamp((value / 255.0 - options.black) / range, 0.0, 1.0));
  return table;
}

/// Masks the frames of one video, which come in order.
class MaskedVideo {
 public:
  MaskedVideo(Segmenter& segmenter, Detector& detector) : segmenter_(segmenter), faces_(detector) {}

  PersonMask mask(const View& view, double time, const PersonOptions& options) {
    const double gap = time - std::exchange(time_, time);
    const double frameInterval =
        gap > 0 ? std::min(gap, kLongestFrameInterval) : kUsualFrameInterval;

    Thumbnail thumbnail(view);
    const bool goesOn = shot_ && !shot_->isCut(thumbnail);
    if (goesOn) {
      shot_->advance(std::move(thumbnail), frameInterval);
    } else {
      shot_.emplace(Shot::Tools{segmenter_, faces_}, std::move(thumbnail));
    }

    // The haze that a black level near 0 lets through would join everything to the person.
    const int level = static_cast<int>(255 * std::clamp(options.black, 0.05, 0.95));
    shot_->follow(view, level, options.hurried);
    GreyImage mask = shot_->mask(lookupTableOf(options));
    if (goesOn && options.smoothing > 0) {
      smooth(mask, shot_->moved(), -std::expm1(-frameInterval / options.smoothing), average_);
    } else {
      average_ = std::move(mask);
    }
    return average_;
  }

 private:
  Segmenter& segmenter_;
  UprightFaces faces_;
  std::optional<Shot> shot_;
  GreyImage average_;
  double time_ = 0;
};

}  // namespace xbin::vision::people

namespace xbin::vision {

using people::MaskedVideo;

class PersonMasker::Impl {
 public:
  Impl(Network& person, Network& faces) : segmenter_(person), detector_(faces) {}

  PersonMask mask(const View& view, std::optional<double> time, const PersonOptions& options) {
    if (!time) return MaskedVideo(segmenter_, detector_).mask(view, 0, options);
    // If a network throws, this pointer destroys the video's half-changed state.
    std::unique_ptr video = std::move(video_);
    if (!video) video = std::make_unique<MaskedVideo>(segmenter_, detector_);
    PersonMask result = video->mask(view, *time, options);
    video_ = std::move(video);
    return result;
  }

  void reset() { video_.reset(); }

 private:
  people::Segmenter segmenter_;
  Detector detector_;
  std::unique_ptr<MaskedVideo> video_;
};

PersonMasker::PersonMasker(Network& person, Network& faces)
    : impl_(std::make_unique<Impl>(person, faces)) {}
PersonMasker::~PersonMasker() = default;

PersonMask PersonMasker::mask(const View& view, std::optional<double> time,
                              const PersonOptions& options) {
  return impl_->mask(view, time, options);
}

void PersonMasker::reset() { impl_->reset(); }

}  // namespace xbin::vision
