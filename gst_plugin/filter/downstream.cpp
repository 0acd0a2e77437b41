// Handles allocation queries, and the pool that output buffers come from.
#include "filter/downstream.hpp"

#include <algorithm>
#include <stdexcept>

namespace xbin::gst {
namespace {

/// Returns whether the pool is of a subclass that may do more than reuse ordinary memory.
bool isSpecial(GstBufferPool* pool) {
  return pool != nullptr && G_OBJECT_TYPE(pool) != GST_TYPE_BUFFER_POOL &&
         G_OBJECT_TYPE(pool) != GST_TYPE_VIDEO_BUFFER_POOL;
}

bool isBounded(GstBufferPool* pool) {
  if (pool == nullptr) return false;
  GstStructure* config = gst_buffer_pool_get_config(pool);
  guint most = 0;
  gst_buffer_pool_config_get_params(config, nullptr, nullptr, nullptr, &most);
  gst_structure_free(config);
  return most > 0;
}

}  // namespace

void copyIfSourceNeedsIt(Owned<GstBuffer>& buffer, bool live) {
  const auto parentMeta = [&] {
    return gst_buffer_get_meta(buffer.get(), GST_PARENT_BUFFER_META_API_TYPE);
  };
  if (!live && !isBounded(buffer->pool) && parentMeta() == nullptr) return;
  buffer.reset(gst_buffer_copy_deep(buffer.get()));
  if (!buffer) throw std::bad_alloc();
  // Some releases of GStreamer copy this meta too, which keeps the source's own buffer alive.
  while (GstMeta* meta = parentMeta()) gst_buffer_remove_meta(buffer.get(), meta);
}

void Downstream::forward(GstQuery* query) {
  // Downstream may offer the same pool again, and upstream can only set one up that is stopped.
  releasePool();
  gst_pad_peer_query(source_, query);
  GstBufferPool* pool = nullptr;
  if (gst_query_get_n_allocation_pools(query) > 0)
    gst_query_parse_nth_allocation_pool(query, 0, &pool, nullptr, nullptr, nullptr);
  forwarded_.reset(pool);
  forget();

  // With these metas, upstream would leave a part of its image for downstream to apply, and that
  // part would bypass the filter.
  for (const GType api : {GST_VIDEO_CROP_META_API_TYPE, GST_VIDEO_OVERLAY_COMPOSITION_META_API_TYPE,
                          GST_VIDEO_GL_TEXTURE_UPLOAD_META_API_TYPE}) {
    for (guint index = 0; gst_query_find_allocation_meta(query, api, &index);)
      gst_query_remove_nth_allocation_meta(query, index);
  }
  // The filter repacks odd strides as it goes, which spares upstream a copy.
  if (!gst_query_find_allocation_meta(query, GST_VIDEO_META_API_TYPE, nullptr))
    gst_query_add_allocation_meta(query, GST_VIDEO_META_API_TYPE, nullptr);
}

void Downstream::update() {
  if (known_) return;
  const Owned<GstCaps> caps(gst_pad_get_current_caps(source_));
  if (!caps) return;
  releasePool();
  const Owned<GstQuery> query(gst_query_new_allocation(caps.get(), TRUE));
  // If the query fails, downstream has no requirements, unless a flush was the cause.
  const bool answered = gst_pad_peer_query(source_, query.get());
  learn(query.get());
  known_ = answered || !GST_PAD_IS_FLUSHING(source_);
}

void Downstream::learn(GstQuery* answer) {
  GstCaps* caps = nullptr;
  gst_query_parse_allocation(answer, &caps, nullptr);
  caps_.reset(gst_caps_ref(caps));
  GstBufferPool* pool = nullptr;
  size_ = fewest_ = most_ = 0;
  if (gst_query_get_n_allocation_pools(answer) > 0)
    gst_query_parse_nth_allocation_pool(answer, 0, &pool, &size_, &fewest_, &most_);
  offered_.reset(pool);
  GstAllocator* allocator = nullptr;
  gst_allocation_params_init(&params_);
  if (gst_query_get_n_allocation_params(answer) > 0)
    gst_query_parse_nth_allocation_param(answer, 0, &allocator, &params_);
  allocator_.reset(allocator);
  readsVideoMeta_ = gst_query_find_allocation_meta(answer, GST_VIDEO_META_API_TYPE, nullptr);
}

bool Downstream::suits(GstBuffer* buffer) const {
  GstBufferPool* pool = buffer->pool;
  if (pool != nullptr && pool == forwarded_.get()) return true;
  if (isSpecial(offered_.get()))
    return pool != nullptr && G_OBJECT_TYPE(pool) == G_OBJECT_TYPE(offered_.get());
  for (guint i = 0; i < gst_buffer_n_memory(buffer); ++i) {
    if (!suits(gst_buffer_peek_memory(buffer, i))) return false;
  }
  return !isBounded(pool);
}

bool Downstream::suits(GstMemory* memory) const {
  const bool anyAllocator =
      !allocator_ || g_strcmp0(allocator_->mem_type, GST_ALLOCATOR_SYSMEM) == 0;
  if (!anyAllocator && memory->allocator != allocator_.get()) return false;
  if (memory->offset < params_.prefix ||
      memory->maxsize - memory->offset - memory->size < params_.padding)
    return false;
  if (params_.align == 0) return true;
  GstMapInfo map;
  if (!gst_memory_map(memory, &map, GST_MAP_READ)) return false;
  const bool aligned = (reinterpret_cast<guintptr>(map.data - params_.prefix) & params_.align) == 0;
  gst_memory_unmap(memory, &map);
  return aligned;
}

GstFlowReturn Downstream::acquire(Owned<GstBuffer>& buffer) {
  if (!started_) {
    // A pool that is running already is upstream's, which may hold all of its buffers.
    const bool free = offered_ && !gst_buffer_pool_is_active(offered_.get());
    if (!free || !start(offered_.get())) {
      most_ = 0;
      if (!start(Owned<GstBufferPool>(gst_video_buffer_pool_new()).get()))
        throw std::runtime_error("no pool of output buffers could be started");
    }
  }
  GstBuffer* acquired = nullptr;
  const GstFlowReturn flow = gst_buffer_pool_acquire_buffer(started_.get(), &acquired, nullptr);
  if (flow == GST_FLOW_ERROR) throw std::runtime_error("the pool of output buffers gave none");
  buffer.reset(acquired);
  return flow;
}

bool Downstream::start(GstBufferPool* pool) {
  GstVideoInfo info;
  if (!caps_ || !gst_video_info_from_caps(&info, caps_.get())) return false;
  const guint size = std::max(size_, static_cast<guint>(info.size));
  GstStructure* config = gst_buffer_pool_get_config(pool);
  gst_buffer_pool_config_set_params(config, caps_.get(), size, fewest_, most_);
  gst_buffer_pool_config_set_allocator(config, allocator_.get(), &params_);
  if (readsVideoMeta_) gst_buffer_pool_config_add_option(config, GST_BUFFER_POOL_OPTION_VIDEO_META);
  if (!gst_buffer_pool_set_config(pool, config)) {
    // The pool may have changed the configuration into one that it supports.
    config = gst_buffer_pool_get_config(pool);
    if (!gst_buffer_pool_config_validate_params(config, caps_.get(), size, fewest_, most_)) {
      gst_structure_free(config);
      return false;
    }
    if (!gst_buffer_pool_set_config(pool, config)) return false;
  }
  if (!gst_buffer_pool_set_active(pool, TRUE)) return false;
  started_.reset(GST_BUFFER_POOL(gst_object_ref(pool)));
  return true;
}

void Downstream::releasePool() {
  if (started_) gst_buffer_pool_set_active(started_.get(), FALSE);
  started_.reset();
}

}  // namespace xbin::gst
