// These tests check the `regions` property with percentages, polygons, and text as people paste it.
#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "gst/expected.hpp"

namespace xbin::test {
namespace {

using Corners = std::vector<std::array<double, 2>>;

std::string textOf(const Corners& corners) {
  std::string text = "polygon(";
  for (const auto& [x, y] : corners) text += std::to_string(x) + " " + std::to_string(y) + ",";
  return text + ")";
}

/// Returns the distance from a point to the polygon grown by these margins, by trying many points
/// of its outline.
double distanceTo(const Corners& corners, std::array<double, 2> margins, double x, double y) {
  double windingAngle = 0;
  double square = 1e18;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const auto [ax, ay] = corners[i];
    const auto [bx, by] = corners[(i + 1) % corners.size()];
    windingAngle += std::atan2((ax - x) * (by - y) - (ay - y) * (bx - x),
                               (ax - x) * (bx - x) + (ay - y) * (by - y));
    const auto squareAt = [&, ax = ax, ay = ay, bx = bx, by = by](double t) {
      const double dx = std::max(std::abs(ax + t * (bx - ax) - x) - margins[0], 0.0);
      const double dy = std::max(std::abs(ay + t * (by - ay) - y) - margins[1], 0.0);
      return dx * dx + dy * dy;
    };
    double low = 0;
    double high = 1;
    for (int round = 0; round < 30; ++round) {
      const double third = (high - low) / 3;
      squareAt(low + third) < squareAt(high - third) ? high -= third : low += third;
    }
    square = std::min(square, squareAt(low));
  }
  return std::abs(windingAngle) > 1 ? 0 : std::sqrt(square);
}

class Zones : public testing::Test {
 protected:
  Components with(const std::string& regions, const std::string& properties = "") const {
    Element element(video_, properties);
    element.set("regions", regions);
    Components out = element.filter(in_);
    EXPECT_EQ(element.error(), "") << regions;
    return out;
  }

  std::string faultOf(const std::string& regions) const {
    Element element(video_, "");
    element.set("regions", regions);
    EXPECT_EQ(element.push(video_.pack(in_)), nullptr) << regions.substr(0, 80);
    return element.error();
  }

  Random random_{3};
  Video video_{"NV12", 200, 100};
  Components in_ = video_.noise(random_);
};

TEST_F(Zones, MayBeWrittenAsPeoplePasteThem) {
  const Components expected = with("10,20,30,40;60,2,8,8");
  for (const char* text :
       {"10.0,20.0,30.0,40.0;60,2,8,8", "10,20,30,40\n60,2,8,8\n", "10,20,30,40,\r\n60,2,8,8,\r\n",
        "10,20,30,40\r60,2,8,8", "10\t20\t30\t40\n60\t2\t8\t8", "10 20 30 40; 60 2 8 8",
        "10,20,\n30,40;60,2\n,8,8", "[[10, 20, 30, 40], [60, 2, 8, 8]]", "(10,20,30,40),(60,2,8,8)",
        "\"10,20,30,40;60,2,8,8\"", "1.0e+01,2e1,30,40;60,2,8,8", "10.9,20.5,29,39.1;60,2,8,8",
        "5%,20%,15 %,40\uff05;30%,2,4%,8%", "\"10\",\"20\",\"30\",\"40\"\n60,2,8,8"}) {
    EXPECT_EQ(largestDifference(with(text), expected), 0) << text;
  }
  const Components triangle = with("polygon(0 0, 100 0, 40 100)");
  for (const char* text : {"polygon(0 0, 50% 0, 20% 100%)", "POLYGON ((0 0, 100 0,\n 40 100, 0 0))",
                           "polygon(0,0,100,0,40,100);", "polygon([(0, 0), (100, 0), (40, 100)])",
                           "polygon(40 100 100 0 0 0)"}) {
    EXPECT_EQ(largestDifference(with(text), triangle), 0) << text;
  }
  EXPECT_EQ(largestDifference(with("polygon(0 0, 100 0, 40 100)\n150,2,8,8"),
                              with("150,2,8,8;polygon(0 0, 100 0, 40 100)")),
            0);
}

TEST_F(Zones, ThatCannotBeMeantAreAnError) {
  std::string corners = "polygon(";
  std::string boxes;
  for (int i = 0; i < 1000; ++i)
    corners += std::to_string(i % 150) + " " + std::to_string(i % 7 * 9) + ",";
  for (int i = 0; i < 10000; ++i) boxes += "2,2,2,2;";
  EXPECT_GT(largestDifference(with(corners + ")"), in_), 0);
  EXPECT_GT(largestDifference(with(boxes), in_), 0);
  for (const auto& [text, fault] : std::vector<std::pair<std::string, std::string>>{
           {"0.1,0.2,0.5,0.5", "write 25%"},
           {"polygon(0 0, 1 0, 0.5 1)", "write 25%"},
           {"0,0,50,0,20,90", "it has 6 part(s)"},
           {"polygon(0 0, 9 9)", "3 to 1000 corners"},
           {"polygon(0 0, 9 9, 4 8, 7)", "it has 7 numbers"},
           {"1,2,3,4;polygon(0 0, 9 9, 4 x)", "polygon 2"},
           {"polygon(0 0, 9 9, 4 8", "in brackets"},
           {"polygon 0 0 9 9 4 8", "in brackets"},
           {"nan,2,3,4", "x is"},
           {"0x10,2,3,4", "x is"},
           {"1e99,2,3,4", "too large"},
           {"1,2,3%%,4", "the width is"},
           {"[,]", "no box or polygon"},
           {"1,2\n3,4", "it has 2"},
           {corners + "5 5)", "3 to 1000 corners"},
           {boxes + "2,2,2,2", "more than 10000"}}) {
    EXPECT_NE(faultOf(text).find(fault), std::string::npos) << fault;
  }
  // These numbers mean whole pixels, and not fractions of the frame.
  EXPECT_EQ(largestDifference(with("0,0,1,1"), with("0,0,2,2")), 0);
}

TEST_F(Zones, AnEmptyListSelectsNothing) {
  for (const char* text : {"[]", " [ ]\n", "()", "'[]'"})
    EXPECT_EQ(largestDifference(with(text), in_), 0) << text;
  EXPECT_GT(largestDifference(with(""), in_), 0);
}

TEST_F(Zones, InPercentFollowTheFrameAndInPixelsCountBothWays) {
  const Video small("NV12", 100, 50);
  struct Case {
    std::string regions;
    std::string properties;
    std::string afterwards;
  };
  for (const Case& one : std::vector<Case>{
           {"10%,20%,30%,40%", "", "20,20,60,40"},
           {"10,10,30,20", "", "10,10,30,20;20,20,60,40"},
           {"10,20%,30,40%", "", "10,20,30,40;20,20,60,40"},
           {"polygon(10 10, 40 10, 10 40)", "",
            "polygon(10 10, 40 10, 10 40);polygon(20 20, 80 20, 20 80)"},
           {"10,10,30,20", "region-invert=true", "20,20,20,10"},
           {"10,10,30,20;50%,0,50%,50%", "region-invert=true", "20,20,20,10;100,0,100,50"}}) {
    Element element(small, one.properties);
    element.set("regions", one.regions);
    const Components first = small.noise(random_);
    const Components before = element.filter(first);
    element.setVideo(video_);
    EXPECT_EQ(largestDifference(element.filter(in_), with(one.afterwards, one.properties)), 0)
        << one.regions;
    element.setVideo(small);
    EXPECT_EQ(largestDifference(element.filter(first), before), 0) << one.regions;
    // Numbers that are set anew are meant for the size that the frames then have.
    element.setVideo(video_);
    element.set("regions", one.regions);
    EXPECT_EQ(largestDifference(element.filter(in_), with(one.regions, one.properties)), 0)
        << one.regions;
    EXPECT_EQ(element.warnings().size(), 0U);
  }
}

TEST_F(Zones, ARectangularPolygonIsItsBox) {
  for (const char* properties :
       {"sigma=5", "region-margin=0.2 region-sigma=0.1", "region-feather=8",
        "region-margin=0.2 region-feather=8 region-invert=true"}) {
    EXPECT_LE(largestDifference(with("polygon(40 30, 100 30, 100 70, 40 70)",
                                     std::string(properties) + " region-shape=ellipse"),
                                with("40,30,60,40", properties)),
              1)
        << properties;
  }
}

TEST_F(Zones, APolygonIsFeatheredByItsTrueDistance) {
  Corners round;
  for (int i = 0; i < 24; ++i)
    round.push_back({50.2 + 25 * std::cos(i * std::numbers::pi / 12),
                     40.1 + 20 * std::sin(i * std::numbers::pi / 12)});
  const std::vector<Corners> shapes = {
      {{20.3, 10.1}, {80.2, 20.4}, {35.7, 60.2}},
      round,
      {{20, 10}, {40, 10}, {40, 50}, {70, 50}, {70, 10}, {70, 10}, {90, 10}, {90, 65}, {20, 65}},
      {{20.1, 15.3}, {85.2, 60.1}, {85.2, 15.3}, {20.1, 60.1}},
      {{-300.2, -20.1}, {60.3, 30.2}, {30.1, 400.3}}};
  for (const Corners& corners : shapes) {
    for (const auto& [margin, feather] : {std::pair{0.0, 0}, {0.0, 13}, {0.07, 0}, {0.07, 9}}) {
      const Video video("GRAY8", 100, 76, random_.pick({"", ",interlace-mode=interleaved"}));
      std::array<double, 2> margins = {};
      for (int axis = 0; axis < 2; ++axis) {
        const auto [low, high] = std::minmax_element(
            corners.begin(), corners.end(), [&](auto a, auto b) { return a[axis] < b[axis]; });
        margins[axis] = margin * ((*high)[axis] - (*low)[axis]);
      }
      const Samples expected = Samples::from(100, 76, 1, [&, feather = feather](int x, int y, int) {
        const double distance = distanceTo(corners, margins, x + 0.5, y + 0.5);
        return distance < 1e-9 ? 0 : std::min(255 * distance / feather, 255.0);
      });
      // Edges of a flat frame are black, so what is left of the white shows the mask.
      Element element(video, "mode=edge region-margin=" + std::to_string(margin) +
                                 " region-feather=" + std::to_string(feather));
      element.set("regions", textOf(corners));
      EXPECT_LE(largestDifference(element.filter(video.make([](int, int, int) { return 255; }))[0],
                                  expected),
                1)
          << textOf(corners) << " " << margin << " " << feather;
    }
  }
}

}  // namespace
}  // namespace xbin::test
