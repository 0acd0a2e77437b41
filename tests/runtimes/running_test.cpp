// These tests compare what a loaded network returns with the arithmetic of the tiny models, written
// out.
#include <algorithm>
#include <cmath>

#include "runtimes/inputs.hpp"

namespace xbin::test {
namespace {

/// Returns the mean of one colour over a cell of the network's grid, which is 0 outside the image.
double cellMean(const std::vector<float>& input, const Shape& shape, int colour, int stride,
                int row, int column) {
  if (row < 0 || row >= shape[2] / stride) return 0;
  double sum = 0;
  for (int y = row * stride; y < (row + 1) * stride; ++y) {
    for (int x = column * stride; x < (column + 1) * stride; ++x)
      sum += input[(colour * shape[2] + y) * shape[3] + x];
  }
  return sum / stride / stride;
}

void expectTinyFaces(vision::Network& network, const Shape& shape, unsigned seed) {
  // With this much blue and red and little green, the finest cells' scores lie around a half.
  std::vector input = noise(shape, 100, seed);
  const int pixels = shape[2] * shape[3];
  for (const int colour : {0, 2})
    std::for_each_n(input.begin() + colour * pixels, pixels, [](float& value) { value += 180; });
  const vision::Outputs outputs = network.run(input, shape);
  ASSERT_EQ(outputs.size(), 12U);
  const auto* output = outputs.data();
  for (const int stride : {8, 16, 32}) {
    const int columns = shape[3] / stride;
    for (int cell = 0; cell < pixels / stride / stride; ++cell) {
      const auto mean = [&](int colour, int below) {
        return cellMean(input, shape, colour, stride, cell / columns + below, cell % columns);
      };
      const double sum = 0.1 * (mean(0, 1) - mean(1, 1) + mean(2, -1) - mean(1, -1));
      const double score = 1 / (1 + std::exp((stride == 8 ? 36 : 80) - sum));
      ASSERT_NEAR(output[0][cell], score, 1e-4);
      ASSERT_NEAR(output[1][cell], score, 1e-4);
      ASSERT_FLOAT_EQ(output[2][4 * cell + 1], 0.5);
      ASSERT_FLOAT_EQ(output[2][4 * cell + 2], std::log(5.0F));
      ASSERT_FLOAT_EQ(output[3][10 * cell + 9], 0.5);
    }
    output += 4;
  }
}

TEST(Running, TakesAnyShapesInTurn) {
  for (const int threads : {1, 2, 0}) {
    const auto network = loadBytes(Model::Faces, tinyFaceModel(), threads).network;
    ASSERT_NE(network, nullptr);
    // Most shapes come more than once.
    std::mt19937 random(threads);
    const auto side = [&] { return 32 * static_cast<int>(1 + random() % 5); };
    for (unsigned trial = 0; trial < 40; ++trial)
      expectTinyFaces(*network, {1, 3, side(), side()}, trial);
  }
}

TEST(Running, TakesAShapeAgainAfterOthersHavePushedItOut) {
  const auto network = loadBytes(Model::Faces, tinyFaceModel()).network;
  ASSERT_NE(network, nullptr);
  expectTinyFaces(*network, {1, 3, 64, 32}, 1);
  network->run(std::vector<float>(3 * 2048 * 1536), {1, 3, 2048, 1536});
  expectTinyFaces(*network, {1, 3, 64, 32}, 2);
}

TEST(Running, GivesThePersonsMask) {
  constexpr int kDrop = 2;
  const auto network = loadBytes(Model::Person, tinyPersonModel(kDrop)).network;
  ASSERT_NE(network, nullptr);
  for (const unsigned seed : {1, 2}) {
    const std::vector input = noise(kPersonShape, 1, seed);
    const vision::Outputs outputs = network->run(input, kPersonShape);
    ASSERT_EQ(outputs.size(), 1U);
    for (int pixel = kDrop * 256; pixel < 256 * 256; ++pixel) {
      const float* above = &input[3 * (pixel - kDrop * 256)];
      ASSERT_NEAR(outputs[0][pixel], std::clamp(4 * (above[0] - above[1]) - 1.5, 0.0, 1.0), 1e-5);
    }
  }
}

TEST(Running, RefusesAWrongShapeAndGoesOn) {
  const auto network = loadBytes(Model::Faces, tinyFaceModel()).network;
  ASSERT_NE(network, nullptr);
  for (const Shape& shape : {Shape{1, 3, 48, 64}, {1, 3, 0, 32}, {1, 1, 96, 32}, kPersonShape})
    EXPECT_THROW(network->run(noise(shape, 255, 1), shape), std::runtime_error);
  EXPECT_THROW(network->run(noise({1, 3, 32, 32}, 255, 1), {1, 3, 64, 64}), std::runtime_error);
  expectTinyFaces(*network, {1, 3, 64, 64}, 1);
}

TEST(Running, RefusesResultsThatAreNotFinite) {
  // With this weight, the first run's dark picture still gives a finite box.
  const std::string zeros(12 * sizeof(float), '\0');
  const std::string model = replaced(tinyFaceModel(), zeros, bytesOf(1e38F) + zeros.substr(4));
  const auto network = loadBytes(Model::Faces, model).network;
  ASSERT_NE(network, nullptr);
  const Shape shape = {1, 3, 32, 32};
  EXPECT_THROW(network->run(noise(shape, 255, 1), shape), std::runtime_error);
}

}  // namespace
}  // namespace xbin::test
