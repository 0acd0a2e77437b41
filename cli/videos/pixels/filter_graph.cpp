// This file builds and runs a graph of libavfilter with one input and one output.
#include "videos/pixels/filter_graph.hpp"

extern "C" {
#include <libavfilter/buffersink.h>
#include <libavfilter/buffersrc.h>
}

namespace xbin::cli::videos {
namespace {

constexpr const char* kFilterFails = "Its frames cannot be prepared for the encoder";

}  // namespace

FilterGraph::FilterGraph(const std::string& filters, const PictureFormat& format,
                         AVRational timeBase)
    : graph_(allocated(avfilter_graph_alloc())) {
  using std::to_string;
  const std::string text = "buffer@in=video_size=" + to_string(format.width) + "x" +
                           to_string(format.height) + ":pix_fmt=" + to_string(format.pixels) +
                           ":time_base=" + to_string(timeBase.num) + "/" + to_string(timeBase.den) +
                           "," + filters + ",buffersink@out";
  graph_->nb_threads = 1;
  // A conversion that the graph chose by itself could change the colours.
  avfilter_graph_set_auto_convert(graph_.get(), AVFILTER_AUTO_CONVERT_NONE);
  check(avfilter_graph_parse_ptr(graph_.get(), text.c_str(), nullptr, nullptr, nullptr),
        kFilterFails);
  check(avfilter_graph_config(graph_.get(), nullptr), kFilterFails);
  source_ = avfilter_graph_get_filter(graph_.get(), "buffer@in");
  sink_ = avfilter_graph_get_filter(graph_.get(), "buffersink@out");
}

void FilterGraph::add(FramePtr frame, const std::function<void(FramePtr)>& take) {
  check(av_buffersrc_add_frame(source_, frame.get()), kFilterFails);
  while (true) {
    FramePtr result = newFrame();
    const int status = av_buffersink_get_frame(sink_, result.get());
    if (status == AVERROR(EAGAIN) || status == AVERROR_EOF) return;
    check(status, kFilterFails);
    take(std::move(result));
  }
}

}  // namespace xbin::cli::videos
