// Sends each frame on untouched, and its small copy down a branch of its own.
//
// Unlike a tee, it keeps no reference to the frame, which can then be filtered in place, and what
// upstream and downstream say to each other takes no notice of the branch.
#pragma once

#include <functional>

#include "networks/maskers/masker.hpp"
#include "networks/parts/part.hpp"
#include "networks/parts/steady_times.hpp"

namespace xbin::gst {

class Splitter final : public Part {
 public:
  /// Called before the first frame of each format.
  using SeeStream = std::function<void(const GstVideoInfo& info, bool live)>;

  Splitter(GstElement* bin, const Masker& masker, SeeStream seeStream);

  GstPad* frames() const { return frames_; }
  GstPad* copies() const { return copies_; }
  /// While nothing streams.
  void reset();

 private:
  GstFlowReturn take(Owned<GstBuffer> buffer) override;
  bool take(Owned<GstEvent> event) override;
  bool answer(GstQuery* query) override { return gst_pad_peer_query(frames_, query); }

  bool isLive() const;
  Owned<GstBuffer> copyOf(GstBuffer* frame, const GstVideoInfo& info) const;
  void announceCopies(const GstVideoInfo& frame);

  const Masker& masker_;
  SeeStream seeStream_;
  GstPad* frames_;
  GstPad* copies_;

  std::optional<GstVideoInfo> info_;
  GstSegment segment_ = {};
  SteadyTimes times_;
  std::optional<bool> live_;  ///< Unknown until a frame of the present format has come.
  GstVideoInfo copyInfo_ = {};
};

}  // namespace xbin::gst
