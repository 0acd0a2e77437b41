// This header simulates a live source with four buffers, which loses a frame whenever none of them
// has come back.
#pragma once

#include <algorithm>
#include <array>

#include "gst/element.hpp"

namespace xbin::test {

/// Cameras lend their buffers in these ways, though no pool states a maximum.
enum class Lending {
  Pool,        ///< The buffer comes from a pool, as with libcamera.
  ParentMeta,  ///< As with PipeWire, a new buffer shares the memory, and keeps the lent one alive.
  Memory,      ///< Only the memory is lent, as by a program that wraps a driver's memory.
};
inline constexpr std::array kLendings = {Lending::Pool, Lending::ParentMeta, Lending::Memory};

class Camera {
 public:
  Camera(const Video& video, Lending lending) : lending_(lending) {
    GstStructure* config = gst_buffer_pool_get_config(pool_);
    gst_buffer_pool_config_set_params(config, nullptr, video.info().size, 0, 0);
    gst_buffer_pool_set_config(pool_, config);
    gst_buffer_pool_set_active(pool_, TRUE);
    for (BufferPtr& buffer : buffers_) {
      GstBuffer* acquired = nullptr;
      gst_buffer_pool_acquire_buffer(pool_, &acquired, nullptr);
      buffer.reset(acquired);
    }
  }
  Camera(const Camera&) = delete;
  Camera& operator=(const Camera&) = delete;
  ~Camera() {
    gst_buffer_pool_set_active(pool_, FALSE);
    gst_object_unref(pool_);
  }

  /// Returns a frame of one level, or null if the frame is lost.
  BufferPtr capture(int level, GstClockTime time) {
    const auto free = std::find_if(buffers_.begin(), buffers_.end(), [](const BufferPtr& buffer) {
      return gst_buffer_is_writable(buffer.get()) &&
             gst_buffer_is_all_memory_writable(buffer.get());
    });
    if (free == buffers_.end()) return nullptr;
    GstBuffer* own = free->get();
    gst_buffer_memset(own, 0, level, gst_buffer_get_size(own));
    GST_BUFFER_PTS(own) = time;
    if (lending_ == Lending::Pool) return BufferPtr(gst_buffer_ref(own));
    BufferPtr frame(gst_buffer_copy(own));
    if (lending_ == Lending::ParentMeta) gst_buffer_add_parent_buffer_meta(frame.get(), own);
    return frame;
  }

 private:
  Lending lending_;
  GstBufferPool* pool_ = gst_buffer_pool_new();
  std::array<BufferPtr, 4> buffers_;
};

}  // namespace xbin::test
