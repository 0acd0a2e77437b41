// This file runs frames through libavfilter, to rotate them or to give them a GIF's palette.
#pragma once

#include <functional>

#include "videos/pixels/formats.hpp"

extern "C" {
#include <libavfilter/avfilter.h>
}

namespace xbin::cli::videos {

class FilterGraph {
 public:
  /// `filters` is written as for ffmpeg's -vf. They must accept `format` as it is, since no
  /// conversion is inserted.
  FilterGraph(const std::string& filters, const PictureFormat& format, AVRational timeBase);

  /// Feeds one frame in, and calls `take` for each frame that comes out. A null frame flushes the
  /// graph.
  void add(FramePtr frame, const std::function<void(FramePtr)>& take);

 private:
  std::unique_ptr<AVFilterGraph, Releaser<avfilter_graph_free>> graph_;
  AVFilterContext* source_ = nullptr;
  AVFilterContext* sink_ = nullptr;
};

}  // namespace xbin::cli::videos
