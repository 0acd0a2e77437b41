// These tests check work that is divided among threads.
#include "jobs/workspace.hpp"

#include <gtest/gtest.h>

#include <new>

namespace xbin::test {
namespace {

/// Claims three threads, and runs their tasks one after another.
struct TakesTurns final : Executor {
  int concurrency() const override { return 3; }
  void run(int count, const std::function<void(int)>& task) override {
    for (int i = 0; i < count; ++i) EXPECT_NO_THROW(task(i));
  }
};

TEST(Workspace, DoesEachPartOnceAndCountsItsMemory) {
  TakesTurns executor;
  Workspace workspace(&executor);
  std::vector<int> done(7);
  workspace.parallelFor(7, 3, [&](Workspace& helper, int i) {
    helper.arena.array<char>(1000);
    ++done.at(i);
  });
  EXPECT_EQ(done, std::vector(7, 1));
  EXPECT_GE(workspace.capacity(), 7000U);
}

TEST(Workspace, HandsAFailureToTheCallerAndNotToTheExecutor) {
  TakesTurns executor;
  Workspace workspace(&executor);
  const auto failOnce = [](Workspace& /*helper*/, int i) {
    if (i == 4) throw std::bad_alloc();
  };
  EXPECT_THROW(workspace.parallelFor(7, 3, failOnce), std::bad_alloc);
}

}  // namespace
}  // namespace xbin::test
