// Region masks must draw what each would draw alone, whether they are cached, combined or too many
// to cache. The element's tests compare their weights with the reference.
#include <algorithm>

#include "core/trial.hpp"
#include "video/region_mask_cache.hpp"

namespace xbin::test {
namespace {

using video::FeatheredShape;
using Drawing = std::vector<std::uint8_t>;

Drawing drawn(video::RegionMaskCache& cache, std::span<const FeatheredShape> shapes, int width,
              int height) {
  Drawing mask(static_cast<std::size_t>(width) * height);
  video::Frame frame = {.width = width, .height = height, .planeCount = 1};
  frame.planes[0] = {mask.data(), width, 1, {video::Component::Luma}};
  const video::Picture picture(frame, 0);
  cache.beginFrame(picture.area());
  cache.draw(shapes, picture, {picture.plane(0), 255, nullptr});
  return mask;
}

Drawing largestOfEach(std::span<const FeatheredShape> shapes, int width, int height) {
  Drawing all(static_cast<std::size_t>(width) * height);
  for (const FeatheredShape& shape : shapes) {
    video::RegionMaskCache fresh;
    const Drawing one = drawn(fresh, {&shape, 1}, width, height);
    std::transform(one.begin(), one.end(), all.begin(), all.begin(),
                   [](auto a, auto b) { return std::max(a, b); });
  }
  return all;
}

TEST(RegionMasks, OfATrailAreDrawnAsEachAlone) {
  Random random(1);
  video::RegionMaskCache cache;
  std::vector<FeatheredShape> trail;
  for (int frame = 0; frame < 200; ++frame) {
    const std::array radii = {random.between(1, 80) / 2.0, random.between(1, 80) / 2.0};
    trail.push_back({random.pick({video::Shape::Rectangle, video::Shape::Ellipse}),
                     random.pick({0.0, 0.7, 12.0}),
                     {random.between(-60, 200) + radii[0], random.between(-60, 120) + radii[1]},
                     radii});
    if (trail.size() > 8) trail.erase(trail.begin());
    const int width = frame / 20 % 2 == 0 ? 131 : 200;
    ASSERT_EQ(drawn(cache, trail, width, 120), largestOfEach(trail, width, 120)) << frame;
  }
}

TEST(RegionMasks, BeyondWhatIsKeptAreDrawnToo) {
  std::vector<FeatheredShape> shapes(40);
  for (int i = 0; i < 40; ++i)
    shapes[i] = {video::Shape::Rectangle, 2000, {1.0 + 25 * i, 1}, {1, 1}};
  ASSERT_GT(shapes.size() * video::RegionMask(shapes[0], {{0, 1000}, {0, 1000}}).bytes(),
            video::RegionMaskCache::kMostBytes);
  const Drawing expected = largestOfEach(shapes, 1000, 1000);
  video::RegionMaskCache cache;
  for (int frame = 0; frame < 2; ++frame) EXPECT_TRUE(drawn(cache, shapes, 1000, 1000) == expected);
}

}  // namespace
}  // namespace xbin::test
