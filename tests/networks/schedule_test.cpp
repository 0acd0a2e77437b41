// These tests check when live frames are covered whole, with a simulated camera and network.
#include "networks/schedule.hpp"

#include <gtest/gtest.h>

#include <functional>

#include "support/reference.hpp"

namespace xbin::test {
namespace {

using gst::Time;
constexpr Time kPeriod = GST_SECOND / 30;
constexpr Time kLatency = 2 * kPeriod;
using OfFrame = std::function<Time(int frame)>;

/// Gives the frames at which covering begins or ends, for a network that takes them one by one.
std::vector<int> switchesOf(int frames, const OfFrame& arrivalOf, const OfFrame& costOf) {
  gst::Schedule schedule;
  std::vector<int> switches;
  Time networkIsFree = 0;
  for (int i = 0; i < frames; ++i) {
    const Time arrival = arrivalOf(i);
    const Time deadline = schedule.deadline(schedule.admit(arrival, kPeriod) + kLatency);
    const bool isTaken = networkIsFree < deadline;
    if (isTaken) networkIsFree = std::max(networkIsFree, arrival) + costOf(i);
    const bool covered = schedule.covers(arrival, isTaken && networkIsFree <= deadline);
    if (covered != (switches.size() % 2 == 1)) switches.push_back(i);
  }
  return switches;
}

Time evenly(int frame) { return frame * kPeriod; }

TEST(Schedule, ANetworkThatKeepsUpCoversNothing) {
  const auto cost = [](int) { return kPeriod * 3 / 4; };
  for (const int burst : {1, 15, 60}) {
    const auto arrival = [=](int frame) { return evenly(frame / burst * burst); };
    EXPECT_EQ(switchesOf(900, arrival, cost), std::vector<int>()) << burst;
  }
}

TEST(Schedule, ASlowStartAndABriefHitchCoverNothing) {
  const auto cost = [](int frame) {
    return frame == 0 ? 700 * GST_MSECOND : frame == 200 ? 250 * GST_MSECOND : kPeriod / 3;
  };
  EXPECT_EQ(switchesOf(300, evenly, cost), std::vector<int>());
}

TEST(Schedule, ANetworkThatIsTooSlowStaysCovered) {
  for (int seed = 0; seed < 100; ++seed) {
    Random random(seed);
    const double load = random.real(1.05, 5);
    const auto cost = [&](int) { return std::llround(load * random.real(0.2, 1.8) * kPeriod); };
    EXPECT_EQ(switchesOf(3000, evenly, cost).size(), 1U) << "seed " << seed;
  }
}

TEST(Schedule, CoveringEndsTwoSecondsAfterTheLastMiss) {
  const auto cost = [](int frame) {
    return frame >= 100 && frame < 200 ? 3 * kPeriod : kPeriod / 3;
  };
  const std::vector switches = switchesOf(400, evenly, cost);
  ASSERT_EQ(switches.size(), 2U);
  EXPECT_NEAR(switches[0], 105, 3);
  EXPECT_NEAR(switches[1], 260, 3);
}

TEST(Schedule, ANetworkThatStumblesAgainAndAgainSoonStaysCovered) {
  const auto cost = [](int frame) { return frame % 150 == 100 ? GST_SECOND : kPeriod / 3; };
  const std::vector switches = switchesOf(9000, evenly, cost);
  EXPECT_EQ(switches.size(), 3U);
}

TEST(Schedule, AWorkerThatIsBehindHurriesForAWhile) {
  gst::Schedule schedule;
  EXPECT_FALSE(schedule.hurries(0, 50 * GST_MSECOND, kPeriod));
  EXPECT_TRUE(schedule.hurries(GST_SECOND, 200 * GST_MSECOND, kPeriod));
  EXPECT_TRUE(schedule.hurries(2 * GST_SECOND, 0, kPeriod));
  EXPECT_FALSE(schedule.hurries(4 * GST_SECOND, 0, kPeriod));
}

}  // namespace
}  // namespace xbin::test
