// Results do not depend on threads, on being in place, or on the instruction set.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iostream>
#include <string>
#include <vector>

#include "core/trial.hpp"
#include "kernels/pixels/pixel_kernels.hpp"

namespace xbin::test {
namespace {

/// Runs a random filter with a random method. A copy of `random` repeats the same call.
Samples anyResult(const Trial& trial, Random random) {
  const int filter = random.between(0, 6);
  if (filter == 0) return trial.sharpen({2, 3, 0.5});
  if (filter == 1) return trial.edges(2, random.pick({EdgeMode::Color, EdgeMode::Channels}));
  if (filter == 3) return trial.sharpen({2}, {}, 3);
  if (filter != 2) return trial.blur();
  const Samples mask = random.harshPattern(trial.image.width, trial.image.height, 1, 0, 255);
  return trial.blur(Buffer(mask, Depth::U8).source());
}

TEST(Threads, NeitherTheirNumberNorWorkingInPlaceChangesAByte) {
  for (unsigned seed = 0; seed < 80; ++seed) {
    Random random(seed);
    Trial trial = random.oneIn(4) ? Trial::anyRotated(random) : Trial::any(random);
    trial.image = random.harshPattern(random.between(100, 180), random.between(500, 700),
                                      random.between(2, 3), 0, 255);
    trial.params.method = random.pick(kMethods);
    trial.params.straightAlpha = random.oneIn(6);
    trial.inPlace = false;
    trial.threads = 1;
    const Samples expected = anyResult(trial, random);
    for (const int threads : {1, 2 + static_cast<int>(seed % 6)}) {
      trial.threads = threads;
      trial.inPlace = threads == 1 || seed % 2 == 0;
      EXPECT_EQ(largestDifference(anyResult(trial, random), expected), 0) << seed << ": " << trial;
    }
  }
}

// Only aligned rows are read where they lie, and a filter in place may copy them first.
TEST(Layout, DoesNotChangeAByte) {
  Random random(1);
  for (const Params params : {Params{9.5, 1}, Params{1, 9.5}, Params{9.5, 9.5}}) {
    for (const Depth depth : kDepths) {
      Trial trial = {random.noise(65, 26, 1, 0, 255), depth, params};
      const Samples expected = trial.blur();
      trial.sourceLayout.offset = 1;
      EXPECT_EQ(largestDifference(trial.blur(), expected), 0) << trial;
    }
  }
}

TEST(Threads, MayOutnumberTheRowsOfAKernel) {
  Random random(1);
  for (const Params params : {Params{8, 8}, Params{8, 0.5}}) {
    Trial trial = {random.noise(2048, 32, 1, 0, 1), Depth::F32, params};
    const Samples expected = trial.blur();
    for (trial.threads = 2; trial.threads <= 16; ++trial.threads) {
      EXPECT_EQ(largestDifference(trial.blur(), expected), 0) << trial;
    }
  }
}

TEST(Threads, AreUsedForLargeImagesOnly) {
  struct Counter final : Executor {
    int tasks = 0;
    int concurrency() const override { return 4; }
    void run(int count, const std::function<void(int)>& task) override {
      for (int i = count - 1; i >= 0; --i, ++tasks) task(i);
    }
  };
  for (const auto& [side, tasks] : {std::pair{32, 0}, {1600, 4}}) {
    Counter counter;
    Buffer buffer(Samples(side, side), Depth::U8);
    Filter(&counter).blur(buffer.source(), buffer.view(), {3, 3});
    EXPECT_EQ(counter.tasks, tasks);
  }
}

// The runs on ARM compare the printed digest with this machine's.
TEST(InstructionSets, GiveTheSameBytes) {
  std::vector<std::uint64_t> digests;
  forEachTarget([&](const char* name) {
    std::uint64_t digest = 0;
    const auto add = [&](const Samples& result) {
      for (const double value : result.values) {
        digest = (digest ^ static_cast<std::uint64_t>(value)) * 1099511628211U;
      }
    };
    for (unsigned seed = 0; seed < 100; ++seed) {
      Random random(seed);
      Trial trial = random.oneIn(6) ? Trial::anyRotated(random) : Trial::any(random, 100);
      trial.depth = Depth::U8;
      trial.image =
          random.harshPattern(trial.image.width, trial.image.height, trial.image.channels, 0, 255);
      trial.params.method = random.pick({Method::Auto, Method::Binomial});
      add(anyResult(trial, random));
    }
    // The mask has large uniform parts, in which each instruction set finds different short cuts.
    Random random(1);
    Buffer mask(Samples::from(300, 200, 1,
                              [](int x, int y, int) {
                                return std::clamp(40 * (std::hypot(x - 150, y - 90) - 60), 0.0,
                                                  255.0);
                              }),
                Depth::U8);
    for (const int channels : {1, 2, 3, 4}) {
      const Trial trial = {random.noise(300, 200, channels, 200, 208), Depth::U8, {7, 7}};
      add(trial.sharpen({16}, mask.source()));
    }
    // These rows are wide enough for the kernels that read and write an image without a copy.
    Buffer soft(random.noise(70, 90, 1, 0, 255), Depth::U8);
    for (const double sigma : {0.6, 1.0, 2.0, 2.8, 7.0, 10.0, 20.0, 37.0, 150.0}) {
      const Trial trial = {random.harshPattern(70, 90, 3, 0, 255), Depth::U8, {sigma, sigma}};
      add(trial.blur());
      add(trial.blur(soft.source()));
      add(trial.variableBlur(soft.source(), sigma / 255));
      add(trial.sharpen({1.5, 2, 0.3}));
      for (const EdgeMode mode : {EdgeMode::Color, EdgeMode::Luma, EdgeMode::Channels})
        add(trial.edges(1, mode));
    }
    std::cout << "digest " << name << " " << digest << "\n";
    digests.push_back(digest);
  });
  for (const std::uint64_t digest : digests) EXPECT_EQ(digest, digests[0]);
}

// Under UBSan, this also shows that the one product that overflows a Fixed, -1 * -1, is harmless in
// the padding.
TEST(InstructionSets, ComputeOnAnyPadding) {
  forEachTarget([](const char* name) {
    std::vector<Fixed> row(kVectorLanes<Fixed>, -kFixedOne);
    std::vector<Fixed> gains = row;
    row[0] = 1000;
    gains[0] = kFixedOne / 2;
    pixelKernels<Fixed>().amplify(row.data(), gains.data(), 1, 1);
    EXPECT_EQ(row[0], 1500) << name;
  });
}

}  // namespace
}  // namespace xbin::test
