#include "vision/people/person_masker.hpp"

#include <cmath>

#include "video/smoothed_mask.hpp"
#include "vision/people/segmenter.hpp"

namespace xbin::vision {

class PersonMasker::Impl {
 public:
  explicit Impl(Network& person) : segmenter_(person) {}

  PersonMask mask(const View& view, std::optional<double> time, const PersonOptions& options) {
    PersonMask mask = GreyImage::black(256, 256);
    segmenter_.segment(view, view.bounds(), mask);
    video::SmoothedMask photograph;
    video::SmoothedMask& smoothed = time ? smoothed_ : photograph;
    const bool smooths = time && time_ && *time > *time_ && options.smoothing > 0;
    smoothed.add(
        mask.frame(),
        {.source = video::MaskSource::Luma, .black = options.black, .white = options.white},
        view.frame, smooths ? -std::expm1((*time_ - *time) / options.smoothing) : 1, true);
    if (time) time_ = time;
    std::copy_n(smoothed.average().planes[0].data, mask.pixels.size(), mask.pixels.begin());
    return mask;
  }

  void reset() { time_.reset(); }

 private:
  Segmenter segmenter_;
  video::SmoothedMask smoothed_;
  std::optional<double> time_;
};

PersonMasker::PersonMasker(Network& person, Network& /*faces*/)
    : impl_(std::make_unique<Impl>(person)) {}
PersonMasker::~PersonMasker() = default;

PersonMask PersonMasker::mask(const View& view, std::optional<double> time,
                              const PersonOptions& options) {
  return impl_->mask(view, time, options);
}

void PersonMasker::reset() { impl_->reset(); }

}  // namespace xbin::vision
