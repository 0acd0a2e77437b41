// This example hides whatever moves in front of a fixed camera. It shows how a program makes its
// own masks and pushes them into xbinomialmask.
//
//   hide_motion DEVICE|test [OUTPUT.mp4]
//
// Without an output it opens a window. Ctrl-C ends it. The pipeline is:
//
//   camera --+------------------------------------------> xbinomialmask --> output
//            +--> scale down --> appsink, Model, appsrc --^
#include <gst/app/app.h>
#include <gst/video/video.h>

#include <cstdio>
#include <opencv2/imgproc.hpp>
#include <opencv2/video/background_segm.hpp>
#include <stdexcept>
#include <string>

#include "pipeline.hpp"

namespace {

// ---- YOUR NETWORK GOES HERE ---------------------------------------------------------------------
class Model {
 public:
  /// Frames are scaled to this width before the model gets them.
  static constexpr int kWidth = 384;

  /// Returns the mask for a BGR frame. It is CV_8UC1, may have any size, and is white on what to
  /// blur.
  cv::Mat maskOf(const cv::Mat& frame) {
    cv::Mat mask;
    // The learning rate is low, so that someone who pauses does not become background at once.
    background_->apply(frame, mask, 0.001);
    // These filters remove specks of noise, connect the parts of a person, and add a soft margin.
    cv::medianBlur(mask, mask, 3);
    cv::morphologyEx(mask, mask, cv::MORPH_CLOSE, disc(15));
    cv::dilate(mask, mask, disc(13));
    cv::blur(mask, mask, {3, 3});
    return mask;
  }

 private:
  static cv::Mat disc(int size) {
    return cv::getStructuringElement(cv::MORPH_ELLIPSE, {size, size});
  }

  cv::Ptr<cv::BackgroundSubtractor> background_ =
      cv::createBackgroundSubtractorMOG2(500, 16, /*detectShadows=*/false);
};
// -------------------------------------------------------------------------------------------------

cv::Mat imageIn(GstSample* sample) {
  GstVideoInfo info;
  GstVideoFrame frame;
  if (!gst_video_info_from_caps(&info, gst_sample_get_caps(sample)) ||
      !gst_video_frame_map(&frame, &info, gst_sample_get_buffer(sample), GST_MAP_READ))
    throw std::runtime_error("cannot read a frame");
  cv::Mat image =
      cv::Mat(info.height, info.width, CV_8UC3, frame.data[0], frame.info.stride[0]).clone();
  gst_video_frame_unmap(&frame);
  return image;
}

/// Sends the mask to the filter, with the time of the frame that it was made from.
void push(GstAppSrc* masks, const cv::Mat& mask, GstSample* frame) {
  CV_Assert(mask.type() == CV_8UC1);
  GstVideoInfo info;
  gst_video_info_set_format(&info, GST_VIDEO_FORMAT_GRAY8, mask.cols, mask.rows);
  GstCaps* caps = gst_video_info_to_caps(&info);
  gst_app_src_set_caps(masks, caps);
  gst_caps_unref(caps);

  GstBuffer* buffer = gst_buffer_new_and_alloc(info.size);
  for (int y = 0; y < mask.rows; ++y)
    gst_buffer_fill(buffer, y * info.stride[0], mask.ptr(y), mask.cols);
  // The filter pairs masks with frames by running time, and appsrc's timestamps are running times.
  const GstBuffer* original = gst_sample_get_buffer(frame);
  buffer->pts =
      gst_segment_to_running_time(gst_sample_get_segment(frame), GST_FORMAT_TIME, original->pts);
  buffer->duration = original->duration;
  gst_app_src_push_buffer(masks, buffer);
}

void feedMasks(Pipeline& pipeline) {
  GstAppSink* frames = GST_APP_SINK(pipeline.element("frames"));
  GstAppSrc* masks = GST_APP_SRC(pipeline.element("masks"));
  Model model;
  // The pipeline only starts to play once the output has a frame, and that frame needs its mask. So
  // the first frame is pulled as the preroll.
  auto pull = gst_app_sink_try_pull_preroll;
  for (bool more = true; !pipeline.hasEnded(more ? 0 : 100 * GST_MSECOND);) {
    if (GstSample* frame = pull(frames, 100 * GST_MSECOND)) {
      push(masks, model.maskOf(imageIn(frame)), frame);
      gst_sample_unref(frame);
      pull = gst_app_sink_try_pull_sample;
    }
    more = !gst_app_sink_is_eos(frames);
    if (!more) gst_app_src_end_of_stream(masks);
  }
}

}  // namespace

int main(int argc, char** argv) try {
  gst_init(&argc, &argv);
  if (argc != 2 && argc != 3)
    throw std::runtime_error("usage: hide_motion DEVICE|test [OUTPUT.mp4]");
  const std::string output = argc == 3 ? argv[2] : "";

  // A frame waits up to 100 ms for its mask (latency), and a slow model skips frames (drop). If the
  // newest mask ended over 0.2 s ago (mask-timeout), the frame is blurred whole.
  const std::string line =
      "tee name=split ! queue ! videoscale ! videoconvert"
      " ! video/x-raw,format=BGR,pixel-aspect-ratio=1/1,width=" +
      std::to_string(Model::kWidth) +
      " ! appsink name=frames sync=false max-buffers=1 drop=true"
      " appsrc name=masks format=time ! filter.mask"
      " split. ! queue ! filter.sink"
      " xbinomialmask name=filter sigma=20 latency=100000000 mask-timeout=0.2";
  Pipeline pipeline(argv[1], line, output);
  pipeline.play();
  feedMasks(pipeline);
  if (!output.empty()) std::printf("Wrote %s\n", output.c_str());
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
