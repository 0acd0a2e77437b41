// The published models give the same results on each runtime, and with each rewrite of their
// graphs.
#include <algorithm>
#include <numeric>

#include "runtimes/inputs.hpp"

namespace xbin::test {
namespace {

/// Returns one colour of a drawing of a head and shoulders before a patterned wall, from 0 to 255.
float drawing(int x, int y, int colour, int width, int height) {
  const auto squared = [](int value) { return value * value; };
  const int across = squared(x - width / 2);
  std::array pixel = {(3 * x + y) % 64 + 96, (x + 2 * y) % 64 + 128, x * y % 32 + 160};
  if (4 * across + 9 * squared(y - height) < squared(height)) pixel = {40, 40, 90};
  if (16 * across + 9 * squared(y - height / 2) < squared(height) / 2) pixel = {220, 170, 140};
  return static_cast<float>(pixel[colour]);
}

std::vector<float> drawnPerson() {
  std::vector<float> input(256 * 256 * 3);
  for (int i = 0; i < std::ssize(input); ++i)
    input[i] = drawing(i / 3 % 256, i / 3 / 256, i % 3, 256, 256) / 255;
  return input;
}

double meanOf(std::span<const float> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

// The expected means come from ONNX Runtime's Python module, with the files' own nodes.

TEST_F(PublishedModels, GiveYuNetsOutputsInTheirOrder) {
  constexpr int kWidth = 160;
  constexpr int kHeight = 96;
  constexpr std::array kMeans = {0.586487, 0.000007, 0.860304, 0.480014, 0.674070, 0.000012,
                                 0.926115, 0.845059, 0.555935, 0.000020, 0.630149, 0.676674};
  std::vector<float> input(3 * kHeight * kWidth);
  for (int i = 0; i < std::ssize(input); ++i)
    input[i] = drawing(i % kWidth, i / kWidth % kHeight, i / kWidth / kHeight, kWidth, kHeight);
  for (const int threads : {1, 2}) {
    const auto network = networks::load(Model::Faces, "", threads).network;
    ASSERT_NE(network, nullptr);
    const vision::Outputs outputs = network->run(input, {1, 3, kHeight, kWidth});
    for (std::size_t i = 0; i < kMeans.size(); ++i)
      EXPECT_NEAR(meanOf(outputs.at(i)), kMeans[i], 1e-5) << i;
  }
}

TEST_F(PublishedModels, GiveTheSegmentersMask) {
  constexpr std::array kMeansOfQuarters = {0.0, 0.264701, 0.391110, 0.897059};
  const auto network = networks::load(Model::Person, "", 1).network;
  ASSERT_NE(network, nullptr);
  const std::span mask = network->run(drawnPerson(), kPersonShape).at(0);
  for (int i = 0; i < 4; ++i)
    EXPECT_NEAR(meanOf(mask.subspan(i * 64 * 256, 64 * 256)), kMeansOfQuarters[i], 1e-5) << i;
}

TEST_F(PublishedModels, GiveTheSameFacesWhenMadeQuicker) {
  // Under another name, the file is run as it is.
  const auto plain = loadBytes(Model::Faces, contentsOf(kinds()[0])).network;
  ASSERT_NE(plain, nullptr);
  for (const int threads : {1, 2}) {
    const auto quick = networks::load(Model::Faces, "", threads).network;
    ASSERT_NE(quick, nullptr);
    std::mt19937 random(threads);
    const auto side = [&] { return 32 * static_cast<int>(1 + random() % 7); };
    for (const Shape& shape :
         {Shape{1, 3, 32, 32}, {1, 3, 32, 416}, {1, 3, side(), side()}, {1, 3, side(), side()}}) {
      const std::vector input = noise(shape, 255, random());
      const vision::Outputs expected = plain->run(input, shape);
      const vision::Outputs outputs = quick->run(input, shape);
      for (std::size_t i = 0; i < expected.size(); ++i) {
        for (std::size_t k = 0; k < expected[i].size(); ++k)
          ASSERT_NEAR(outputs[i][k], expected[i][k], 1e-4) << i << ", " << k;
      }
    }
  }
}

TEST_F(PublishedModels, GiveTheSameMaskWhenMadeQuicker) {
  const auto quick = networks::load(Model::Person, "", 1).network;
  // Under another name, the file is run as it is.
  const auto plain = loadBytes(Model::Person, contentsOf(kinds()[1])).network;
  ASSERT_TRUE(quick != nullptr && plain != nullptr);
  for (unsigned seed = 0; seed < 3; ++seed) {
    std::vector input = noise(kPersonShape, 0.05F * static_cast<float>(seed), seed);
    std::transform(input.begin(), input.end(), drawnPerson().begin(), input.begin(), std::plus());
    const std::span expected = plain->run(input, kPersonShape).at(0);
    const std::span mask = quick->run(input, kPersonShape).at(0);
    EXPECT_GT(meanOf(expected), 0.1);
    for (std::size_t i = 0; i < mask.size(); ++i) ASSERT_NEAR(mask[i], expected[i], 1e-4) << i;
  }
}

}  // namespace
}  // namespace xbin::test
