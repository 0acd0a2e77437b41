// The memory that downstream wants its frames in.
//
// Upstream's allocation query goes on to downstream, so its buffers usually suit and are filtered
// in place. The element also asks for itself, and writes any other frame into a buffer of that
// kind. A query waits until the queues downstream are empty, so it never asks because of a
// property.
#pragma once

#include <gst/video/video.h>

#include "common/owned.hpp"

namespace xbin::gst {

/// Replaces a buffer with a copy if to hold it could stop its source. That goes for every buffer of
/// a live source, since a camera's pool need not say how few it has.
void returnToSource(Owned<GstBuffer>& buffer, bool live);

/// Only the streaming thread uses it.
class Downstream {
 public:
  explicit Downstream(GstPad* source) : source_(source) {}
  Downstream(const Downstream&) = delete;
  Downstream& operator=(const Downstream&) = delete;
  ~Downstream() { releasePool(); }

  /// Answers upstream's allocation query with what downstream says.
  void forward(GstQuery* query);
  /// What downstream said may no longer hold.
  void forget() { known_ = false; }
  /// Asks again if it has to.
  void update();

  bool readsVideoMeta() const { return readsVideoMeta_; }
  /// Whether downstream can take the buffer as it is, and may keep it as long as it likes.
  bool suits(GstBuffer* buffer) const;
  /// A buffer of the kind that downstream wants. Throws if no pool can be started.
  GstFlowReturn acquire(Owned<GstBuffer>& buffer);

 private:
  void learn(GstQuery* answer);
  bool suits(GstMemory* memory) const;
  bool start(GstBufferPool* pool);
  void releasePool();

  GstPad* source_;
  bool known_ = false;
  Owned<GstBufferPool> forwarded_;  ///< The pool that downstream offered to upstream.

  Owned<GstCaps> caps_;
  Owned<GstBufferPool> offered_;  ///< The one that it offered to the element.
  guint size_ = 0;
  guint fewest_ = 0;
  guint most_ = 0;
  Owned<GstAllocator> allocator_;
  GstAllocationParams params_ = {};
  bool readsVideoMeta_ = false;

  Owned<GstBufferPool> started_;  ///< Only once a frame has needed it.
};

}  // namespace xbin::gst
