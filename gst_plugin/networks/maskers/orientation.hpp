// How a picture is stored, when that is not as it is shown.
#pragma once

#include <gst/video/video.h>

#include <opencv2/core.hpp>

namespace xbin::gst {

/// To make the picture upright, rows and columns are swapped first, and then it is mirrored.
struct Orientation {
  bool transposes = false;
  bool mirrorsX = false;
  bool mirrorsY = false;

  static Orientation of(GstVideoOrientationMethod method) {
    switch (method) {
      case GST_VIDEO_ORIENTATION_90R:
        return {true, true, false};
      case GST_VIDEO_ORIENTATION_180:
        return {false, true, true};
      case GST_VIDEO_ORIENTATION_90L:
        return {true, false, true};
      case GST_VIDEO_ORIENTATION_HORIZ:
        return {false, true, false};
      case GST_VIDEO_ORIENTATION_VERT:
        return {false, false, true};
      case GST_VIDEO_ORIENTATION_UL_LR:
        return {true, false, false};
      case GST_VIDEO_ORIENTATION_UR_LL:
        return {true, true, true};
      default:
        return {};
    }
  }

  cv::Mat upright(const cv::Mat& stored) const { return mirrored(transposed(stored)); }
  cv::Mat stored(const cv::Mat& upright) const { return transposed(mirrored(upright)); }

  cv::Rect2d stored(cv::Rect2d box, cv::Size uprightSize) const {
    if (mirrorsX) box.x = uprightSize.width - box.br().x;
    if (mirrorsY) box.y = uprightSize.height - box.br().y;
    return transposes ? cv::Rect2d(box.y, box.x, box.height, box.width) : box;
  }

 private:
  cv::Mat transposed(const cv::Mat& picture) const { return transposes ? picture.t() : picture; }

  cv::Mat mirrored(const cv::Mat& picture) const {
    if (!mirrorsX && !mirrorsY) return picture;
    cv::Mat result;
    cv::flip(picture, result, mirrorsX && mirrorsY ? -1 : mirrorsX ? 1 : 0);
    return result;
  }
};

}  // namespace xbin::gst
