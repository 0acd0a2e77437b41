// These tests check that a bad argument is rejected by name, and that nothing is written then.
#include <limits>
#include <stdexcept>
#include <string>

#include "core/trial.hpp"

namespace xbin::test {
namespace {

constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
constexpr double kInfinity = std::numeric_limits<double>::infinity();

void expectRejected(const std::string& message, const Call& call, int channels = 3) {
  const Samples result =
      Trial{Samples(20, 10, channels, 5)}.run([&](Filter& filter, auto& src, auto& dst) {
        try {
          call(filter, src, dst);
          ADD_FAILURE() << "accepted, but expected: " << message;
        } catch (const std::invalid_argument& error) {
          EXPECT_NE(std::string(error.what()).find(message), std::string::npos) << error.what();
        }
      });
  EXPECT_EQ(largestDifference(result, Samples(20, 10, channels, 77)), 0) << message;
}

TEST(Errors, NameTheParameterAndLeaveTheOutputAlone) {
  const std::vector<std::pair<Params, std::string>> cases = {
      {{kNan, 1}, "sigmaX is nan, but must be 0 to 10000"},
      {{-1, 1}, "sigmaX is -1"},
      {{1, 10000.5}, "sigmaY is 10000.5"},
      {{1, kInfinity}, "sigmaY is inf"},
      {{1, 2, kNan}, "angle is nan"},
      {{1, 1, 0, static_cast<Method>(5)}, "method is 5"},
      {{1, 1, 0, Method::Binomial, 0}, "degree is 0, but must be 1 to 8"},
      {{1, 1, 0, Method::Binomial, 9}, "degree is 9"},
      {{1, 1, 0, Method::Auto, 3, static_cast<Border>(6)}, "border is 6"}};
  for (const auto& item : cases) {
    const Params& params = item.first;
    expectRejected(item.second, [&](Filter& f, auto& src, auto& dst) { f.blur(src, dst, params); });
    expectRejected(item.second,
                   [&](Filter& f, auto& src, auto& dst) { f.sharpen(src, dst, params); });
    expectRejected(item.second,
                   [&](Filter& f, auto& src, auto& dst) { f.edges(src, dst, params); });
  }
}

TEST(Errors, CoverSharpeningAndEdges) {
  const std::vector<std::pair<Sharpening, std::string>> cases = {
      {{-1}, "amount is -1"},          {{kInfinity}, "amount is inf"},
      {{1, -2}, "threshold is -2"},    {{1, kNan}, "threshold is nan"},
      {{1, 0, 1.5}, "denoise is 1.5"}, {{1, 0, -0.1}, "denoise is -0.1"}};
  for (const auto& item : cases) {
    expectRejected(item.second, [&](Filter& f, auto& src, auto& dst) {
      f.sharpen(src, dst, {1, 1}, item.first);
    });
  }
  expectRejected("gain is -1", [](Filter& f, auto& src, auto& dst) {
    f.edges(src, dst, {1, 1}, -1);
  });
  expectRejected("but must be 20x10 with 1 of uint8", [](Filter& f, auto& src, auto& dst) {
    f.edges(src, dst, {1, 1});
  });
  expectRejected(
      "src has 2 channels, but luma edges need 1, 3 or 4",
      [](Filter& f, auto& src, ImageView dst) {
        dst.channels = 1;
        f.edges(src, dst, {1, 1}, 1, EdgeMode::Luma);
      },
      2);
  expectRejected("with 3 of float32", [](Filter& f, auto& src, auto& dst) {
    f.gradient(src, dst, dst, {1, 1});
  });
}

TEST(Errors, CoverKernelSizes) {
  const std::vector<std::pair<SizedKernel, std::string>> cases = {
      {{4, 3, 1}, "ksize.width is 4, but must be odd"},
      {{3, -3, 0}, "ksize.height is not positive"},
      {{0, 0, 0}, "ksize.width is not positive and sigmaX is 0"},
      {{3, 3, kNan}, "sigmaX is nan"},
      {{3, 0, 1, 1e5}, "sigmaY is 100000"},
      {{99999, 3, 0}, "ksize.width is 99999"}};
  for (const auto& item : cases) {
    expectRejected(item.second,
                   [&](Filter& f, auto& src, auto& dst) { f.gaussianBlur(src, dst, item.first); });
  }
  EXPECT_THROW(binomialKernel(0, 3), std::invalid_argument);
  EXPECT_THROW(binomialKernel(3, 0), std::invalid_argument);
}

TEST(Errors, CoverViews) {
  const std::vector<std::pair<void (*)(ConstImageView&), std::string>> cases = {
      {[](ConstImageView& src) { src.width = 0; }, "src is empty (0x10)"},
      {[](ConstImageView& src) { src.data = nullptr; }, "no data"},
      {[](ConstImageView& src) { src.channels = 0; }, "src has 0 channels"},
      {[](ConstImageView& src) { src.depth = static_cast<Depth>(7); }, "depth is 7"},
      {[](ConstImageView& src) { src.stride = 59; }, "stride of 59, but its rows take 60 bytes"},
      {[](ConstImageView& src) { src.margins.top = -1; }, "a margin is -1"},
      {[](ConstImageView& src) { src.height = 9; }, "dst is 20x10"}};
  for (const auto& item : cases) {
    expectRejected(item.second, [&](Filter& f, ConstImageView src, auto& dst) {
      item.first(src);
      f.blur(src, dst, {1, 1});
    });
  }
}

TEST(Errors, CoverMasks) {
  std::vector<std::pair<Buffer, std::string>> cases = {
      {Buffer(Samples(10, 20), Depth::U8), "mask is 10x20, but must have the size of src, 20x10"},
      {Buffer(Samples(20, 10, 3), Depth::U8), "mask has 3 channel(s)"},
      {Buffer(Samples(20, 10), Depth::U16), "of uint16"},
      {Buffer(Samples(20, 10, 1, 255), Depth::F32), "mask is 255 at x = 0, y = 0"},
      {Buffer(Samples(20, 10, 1, kNan), Depth::F64), "mask is nan"}};
  for (auto& item : cases) {
    expectRejected(item.second, [&](Filter& f, auto& src, auto& dst) {
      f.blur(src, dst, {1, 1}, item.first.source());
    });
  }
}

}  // namespace
}  // namespace xbin::test
