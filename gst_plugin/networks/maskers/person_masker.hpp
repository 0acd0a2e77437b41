// Masks that are white on the person.
#pragma once

#include <opencv2/imgproc.hpp>

#include "networks/maskers/masker.hpp"
#include "networks/models/segmenter.hpp"

namespace xbin::gst {

class PersonMasker final : public Masker {
 public:
  const ModelKind& modelKind() const override { return Segmenter::kKind; }
  GstVideoFormat maskFormat() const override { return GST_VIDEO_FORMAT_GRAY8; }
  cv::Size copySize(const GstVideoInfo& /*frame*/, bool /*live*/) const override { return kSize; }

  Fault load(const OnnxModel& model) override {
    segmenter_ = Segmenter(model);
    return segmenter_.segment(cv::Mat(kSize, CV_8UC3, cv::Scalar::all(128)), upright_);
  }

  Fault add(SmallCopy copy, Masks& masks) override {
    const Orientation& orientation = copy.orientation;
    if (Fault fault = segmenter_.segment(orientation.upright(*MappedPixels(copy)), upright_))
      return fault;
    dropThinParts(upright_);
    Owned<GstBuffer> mask(gst_buffer_new_memdup(orientation.stored(upright_).data, kSize.area()));
    gst_buffer_copy_into(mask.get(), copy.timed->buffer.get(), GST_BUFFER_COPY_TIMESTAMPS, 0, -1);
    masks.push_back(std::move(mask));
    return {};
  }

 private:
  static inline const cv::Size kSize = {Segmenter::kSide, Segmenter::kSide};

  /// The network traces the strokes of letters near a person, which would stay sharp. What is left
  /// grows by a pixel, so that the element's high levels do not cut into the person.
  static void dropThinParts(cv::Mat& mask) {
    constexpr int kThinnest = 9;
    const auto disc = [](int width) {
      return cv::getStructuringElement(cv::MORPH_ELLIPSE, {width, width});
    };
    cv::erode(mask, mask, disc(kThinnest));
    cv::dilate(mask, mask, disc(kThinnest + 2));
  }

  Segmenter segmenter_;
  cv::Mat upright_;
};

}  // namespace xbin::gst
