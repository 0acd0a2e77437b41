// Tells ThreadSanitizer of GLib's locks and queues, which it cannot see into. Without this, every
// buffer that GStreamer hands from one thread to another would look like a race.
//
// The test programs export these functions, so GStreamer and the plugin call them in place of the
// real ones.
#include <dlfcn.h>
#include <gst/gst.h>
#include <sanitizer/tsan_interface.h>

#include <memory>

#define REAL(function) reinterpret_cast<decltype(&(function))>(dlsym(RTLD_NEXT, #function))

extern "C" {

void g_mutex_lock(GMutex* mutex) {
  static const auto kReal = REAL(g_mutex_lock);
  kReal(mutex);
  __tsan_acquire(mutex);
}

void g_mutex_unlock(GMutex* mutex) {
  static const auto kReal = REAL(g_mutex_unlock);
  __tsan_release(mutex);
  kReal(mutex);
}

void g_rec_mutex_lock(GRecMutex* mutex) {
  static const auto kReal = REAL(g_rec_mutex_lock);
  kReal(mutex);
  __tsan_acquire(mutex);
}

void g_rec_mutex_unlock(GRecMutex* mutex) {
  static const auto kReal = REAL(g_rec_mutex_unlock);
  __tsan_release(mutex);
  kReal(mutex);
}

void g_cond_wait(GCond* condition, GMutex* mutex) {
  static const auto kReal = REAL(g_cond_wait);
  __tsan_release(mutex);
  kReal(condition, mutex);
  __tsan_acquire(mutex);
}

gboolean g_cond_wait_until(GCond* condition, GMutex* mutex, gint64 end) {
  static const auto kReal = REAL(g_cond_wait_until);
  __tsan_release(mutex);
  const gboolean signalled = kReal(condition, mutex, end);
  __tsan_acquire(mutex);
  return signalled;
}

void g_async_queue_push(GAsyncQueue* queue, gpointer item) {
  static const auto kReal = REAL(g_async_queue_push);
  __tsan_release(queue);
  kReal(queue, item);
}

gpointer g_async_queue_timeout_pop(GAsyncQueue* queue, guint64 timeout) {
  static const auto kReal = REAL(g_async_queue_timeout_pop);
  gpointer item = kReal(queue, timeout);
  __tsan_acquire(queue);
  return item;
}

gpointer g_async_queue_try_pop(GAsyncQueue* queue) {
  static const auto kReal = REAL(g_async_queue_try_pop);
  gpointer item = kReal(queue);
  __tsan_acquire(queue);
  return item;
}

gpointer gst_task_pool_push(GstTaskPool* pool, GstTaskPoolFunction function, gpointer data,
                            GError** error) {
  static const auto kReal = REAL(gst_task_pool_push);
  struct Task {
    GstTaskPoolFunction function;
    gpointer data;
  };
  auto* task = new Task{function, data};
  __tsan_release(task);
  const auto run = [](gpointer given) {
    __tsan_acquire(given);
    const Task own = *std::unique_ptr<Task>(static_cast<Task*>(given));
    own.function(own.data);
  };
  return kReal(pool, run, task, error);
}

}  // extern "C"
