// The memory that downstream wants its frames in.
//
// Upstream's allocation query goes on to downstream, so its buffers usually suit and are filtered
// in place. The element also sends a query of its own, and writes any other frame into a buffer of
// the kind that downstream asks for. Such a query waits until the queues downstream are empty, so a
// change of a property never causes one.
#pragma once

#include <gst/video/video.h>

#include "common/owned.hpp"

namespace xbin::gst {

/// Replaces a buffer with a copy if holding it could stall its source. That goes for every buffer
/// of a live source, since a camera's pool need not say how few it has.
void copyIfSourceNeedsIt(Owned<GstBuffer>& buffer, bool live);

/// Only one streaming thread at a time uses this class.
class Downstream {
 public:
  explicit Downstream(GstPad* source) : source_(source) {}
  Downstream(const Downstream&) = delete;
  Downstream& operator=(const Downstream&) = delete;
  ~Downstream() { releasePool(); }

  /// Answers upstream's allocation query with what downstream says.
  void forward(GstQuery* query);
  /// Marks downstream's last answer as out of date.
  void forget() { known_ = false; }
  /// Queries downstream again if its last answer is out of date.
  void update();

  bool readsVideoMeta() const { return readsVideoMeta_; }
  /// Returns whether downstream can take the buffer as it is, and may keep it as long as it likes.
  bool suits(GstBuffer* buffer) const;
  /// Acquires a buffer of the kind that downstream wants. Throws if no pool can be started, or the
  /// pool fails.
  GstFlowReturn acquire(Owned<GstBuffer>& buffer);

 private:
  void learn(GstQuery* answer);
  bool suits(GstMemory* memory) const;
  bool start(GstBufferPool* pool);
  void releasePool();

  GstPad* source_;
  bool known_ = false;
  Owned<GstBufferPool> forwarded_;  ///< Downstream offered this pool to upstream.

  Owned<GstCaps> caps_;
  Owned<GstBufferPool> offered_;  ///< Downstream offered this pool to the element.
  guint size_ = 0;
  guint fewest_ = 0;
  guint most_ = 0;
  Owned<GstAllocator> allocator_;
  GstAllocationParams params_ = {};
  bool readsVideoMeta_ = false;

  Owned<GstBufferPool> started_;  ///< This is null until a frame needs an output buffer.
};

}  // namespace xbin::gst
