// Runs frames through filters of libavfilter, for a rotation or a palette.
#pragma once

#include <functional>

#include "videos/pixels/formats.hpp"

extern "C" {
#include <libavfilter/avfilter.h>
}

namespace xbin::cli::videos {

class FilterGraph {
 public:
  /// `filters` is written as for ffmpeg's -vf, and must take the format as it is.
  FilterGraph(const std::string& filters, const PictureFormat& format, AVRational timeBase);

  /// Hands on the frames that are ready after this one, or all that are left if it is null.
  void add(FramePtr frame, const std::function<void(FramePtr)>& take);

 private:
  std::unique_ptr<AVFilterGraph, Releaser<avfilter_graph_free>> graph_;
  AVFilterContext* source_ = nullptr;
  AVFilterContext* sink_ = nullptr;
};

}  // namespace xbin::cli::videos
