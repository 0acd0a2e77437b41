// These tests check the blobs (the connected parts of a mask) and the crops, on random cases.
#include <gtest/gtest.h>

#include <random>

#include "vision/people/blobs.hpp"
#include "vision/people/crops.hpp"

namespace xbin::test {
namespace {

/// Clears the pixels above the level that are connected to this one, and counts them.
int flood(vision::GreyImage& image, int level, int x, int y) {
  if (x < 0 || y < 0 || x >= image.width || y >= image.height || image.row(y)[x] <= level) return 0;
  image.row(y)[x] = 0;
  int count = 1;
  for (int i = 0; i < 9; ++i) count += flood(image, level, x + i % 3 - 1, y + i / 3 - 1);
  return count;
}

TEST(Blobs, AreWhatAFloodFillFinds) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const auto side = [&] { return static_cast<int>(1 + random() % 24); };
    vision::GreyImage image = vision::GreyImage::black(side(), side());
    for (std::uint8_t& pixel : image.pixels) pixel = random() % 256;
    const int level = static_cast<int>(random() % 256);
    for (const vision::people::Blob& blob : vision::people::blobsOf(image, level)) {
      const vision::people::PixelRun& first = blob.runs.front();
      ASSERT_EQ(flood(image, level, first.columns.begin, first.y), blob.size) << trial;
      for (const auto& [y, columns] : blob.runs) {
        for (int x = columns.begin; x < columns.end; ++x) ASSERT_EQ(image.row(y)[x], 0) << trial;
      }
    }
    ASSERT_LE(*std::max_element(image.pixels.begin(), image.pixels.end()), level) << trial;
  }
}

TEST(Crops, LieInTheFrameAndHoldAllThatIsWanted) {
  using vision::Rect;
  std::mt19937 random(2);
  const auto upTo = [&](double most) { return most * (1 + random() % 1000) / 1001; };
  for (int trial = 0; trial < 500; ++trial) {
    const Rect frame = {0, 0, upTo(600), upTo(600)};
    std::vector<Rect> faces(1 + random() % 8);
    std::vector<Rect> wanted;
    for (Rect& face : faces) {
      face = Rect::around(upTo(frame.width), upTo(frame.height), upTo(40), upTo(40));
      wanted.push_back(vision::people::bodyAround(face).clipped(frame));
    }
    const int most = static_cast<int>(1 + random() % 3);
    const std::vector crops = vision::people::cropsFor(wanted, faces, frame, most);
    ASSERT_LE(std::ssize(crops), most) << trial;
    for (const Rect& crop : crops)
      ASSERT_NEAR(crop.clipped(frame).area(), crop.area(), 1e-6) << trial;
    for (const Rect& box : wanted) {
      const double x = box.x + upTo(box.width);
      const double y = box.y + upTo(box.height);
      const auto holds = [&](const Rect& crop) { return crop.contains(x, y); };
      ASSERT_TRUE(std::any_of(crops.begin(), crops.end(), holds)) << trial;
    }
  }
}

}  // namespace
}  // namespace xbin::test
