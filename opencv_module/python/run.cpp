// Decides whether threads share a batch by whole images or by bands of each image, and runs it.
#include "run.hpp"

#include <pybind11/pybind11.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <vector>

#include "route/bands.hpp"
#include "thread_filter.hpp"
#include "thread_pool.hpp"

namespace xbin::python {
namespace {

void runOn(int threads, const std::function<void(Filter&)>& use) {
  thread_local PoolExecutor executor;
  executor.setThreads(threads);
  withThreadFilter(executor, use);
}

/// Returns how many threads take whole images. If that is one, each image is cut into bands
/// instead.
int batchThreadsFor(const Array& batch, int threads) {
  const ImageView image = batch.view();
  // The row cost is not known here, so the estimate assumes that of a usual blur.
  const double bands = 2.0 * image.width * image.height * image.channels / leastWorkPerBand();
  constexpr double kBandsToSetUp = 0.04;
  const auto count = static_cast<double>(batch.imageCount());
  const double worthwhile = count * (bands + kBandsToSetUp);
  const double most = std::min<double>(threads, worthwhile);
  // A few large images would leave some threads idle at the end.
  const bool cutsImages =
      count < 4 * most && bands >= std::max<double>(most, kFewestWorthwhileBands);
  if (cutsImages || worthwhile < kFewestWorthwhileBands) return 1;
  return static_cast<int>(std::clamp(most, 1.0, count));
}

}  // namespace

void runWithoutGil(int threads, const std::function<void(Filter&)>& use) {
  const pybind11::gil_scoped_release released;
  runOn(threads, use);
}

void runBatchWithoutGil(int threads, const Array& batch,
                        const std::function<void(Filter&, std::size_t)>& use) {
  const std::size_t count = batch.imageCount();
  std::atomic<std::size_t> next = 0;
  const auto takeImages = [&](Filter& filter) {
    for (std::size_t i = next++; i < count; i = next++) use(filter, i);
  };
  const int batchThreads = batchThreadsFor(batch, threads);
  if (batchThreads == 1) return runWithoutGil(threads, takeImages);

  const pybind11::gil_scoped_release released;
  std::vector<std::exception_ptr> failures(batchThreads);
  PoolExecutor().run(batchThreads, [&](int thread) {
    try {
      runOn(1, std::cref(takeImages));
    } catch (...) {
      next = count;
      failures[thread] = std::current_exception();
    }
  });
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace xbin::python
