// A packed plane, whose samples are every other byte as in YUY2, must give the same result as a
// plane of its own. Under a mask, the two may round one level apart.
#include <optional>
#include <vector>

#include "core/trial.hpp"
#include "route/print.hpp"
#include "video/frame_filter.hpp"

namespace xbin::test {
namespace {

using FrameBytes = std::vector<std::uint8_t>;

/// Returns a 4:2:2 frame without padding. If it is packed, its luma begins at byte `lumaAt`.
video::Frame frameIn(FrameBytes& bytes, int width, int height, std::optional<int> lumaAt = {}) {
  using enum video::Component;
  video::Frame frame = {.width = width, .height = height, .planeCount = 2};
  const int sampleStride = lumaAt ? 2 : 1;
  const std::ptrdiff_t stride = std::ptrdiff_t{sampleStride} * width;
  std::uint8_t* chroma = bytes.data() + (lumaAt ? 1 - *lumaAt : bytes.size() / 2);
  frame.planes[0] = {bytes.data() + lumaAt.value_or(0), stride, 1, {Luma}, sampleStride};
  frame.planes[1] = {chroma, stride, 2, {Cb, Cr}, sampleStride, 2};
  return frame;
}

FrameBytes packed(const FrameBytes& planar, int lumaAt) {
  FrameBytes bytes(planar.size());
  for (std::size_t i = 0, half = planar.size() / 2; i < half; ++i) {
    bytes[2 * i + lumaAt] = planar[i];
    bytes[2 * i + 1 - lumaAt] = planar[half + i];
  }
  return bytes;
}

/// Runs the last band first, so that it overwrites what the others have not saved.
struct BandsInReverse final : Executor {
  int concurrency() const override { return 3; }
  void run(int count, const std::function<void(int)>& task) override {
    for (int i = count - 1; i >= 0; --i) task(i);
  }
};

/// One random picture, both planar and packed.
class PlanarAndPacked {
 public:
  PlanarAndPacked(Random& random, int width, int height) : width_(width), height_(height) {
    const Samples pattern = random.harshPattern(width, 2 * height, 1, 0, 255);
    planar_.assign(pattern.values.begin(), pattern.values.end());
    lumaAt_ = random.between(0, 1);
    inPlace_ = !random.oneIn(3);
  }

  bool isInPlace() const { return inPlace_; }

  /// Filters both, and expects the same bytes. Returns the routes of the packed one.
  std::vector<std::string> expectSameBytes(const video::Settings& settings,
                                           std::span<const video::Box> boxes = {}) {
    FrameBytes in = packed(planar_, lumaAt_);
    FrameBytes apart(in.size());
    FrameBytes& out = inPlace_ ? in : apart;
    const video::Frame expected = frameIn(planar_, width_, height_);
    video::FrameFilter().process(expected, expected, settings, boxes);
    BandsInReverse bands;
    RouteLog log;
    video::FrameFilter(&bands).process(frameIn(in, width_, height_, lumaAt_),
                                       frameIn(out, width_, height_, lumaAt_), settings, boxes);
    EXPECT_TRUE(out == packed(planar_, lumaAt_))
        << width_ << "x" << height_ << ", sigma " << settings.blur.sigmaX << " by "
        << settings.blur.sigmaY;
    return log.lines();
  }

 private:
  int width_;
  int height_;
  FrameBytes planar_;
  int lumaAt_ = 0;
  bool inPlace_ = true;
};

TEST(PackedFrames, GiveTheBytesOfPlanarOnes) {
  forEachTrial(200, [](Random& random) {
    const int width = 2 * random.between(1, random.pick({20, 200, 600, 600}));
    const int height = random.between(1, random.pick({12, 150}));
    PlanarAndPacked frames(random, width, height);

    video::Settings settings;
    settings.mode = random.oneIn(4) ? video::Mode::Sharpen : video::Mode::Blur;
    settings.overshoot = random.pick({-1, 2});
    const double sigma = random.oneIn(2) ? random.real(0.4, 2.8) : random.scale(3, 60);
    // Unequal sigmas give the two planes other numbers of horizontal stages than vertical ones.
    const double sigmaX = random.oneIn(3) ? random.pick({0.0, random.scale(0.5, 400)}) : sigma;
    const double sigmaY = random.oneIn(8) ? random.scale(40, 400) : sigma;
    settings.blur = {
        .sigmaX = sigmaX, .sigmaY = sigmaY, .border = Trial::any(random).params.border};
    frames.expectSameBytes(settings);
  });
}

TEST(PackedFrames, GiveThoseBytesInOneChainToo) {
  int trials = 0;
  int joined = 0;
  forEachTrial(40, [&](Random& random) {
    const int width = 2 * random.between(280, 400);
    const int height = random.between(60, 200);
    PlanarAndPacked frames(random, width, height);

    video::Settings settings;
    settings.blur = {.sigmaX = random.oneIn(8) ? 0 : random.scale(0.5, 60),
                     .sigmaY = random.scale(10, 60),
                     .border = Trial::any(random).params.border};
    // A box makes the rows shorter than their stride. With another border it would be a mask, and
    // in place its planes would be copied apart.
    std::vector<video::Box> boxes;
    if (!frames.isInPlace() && random.oneIn(2)) {
      boxes.push_back({2.0 * random.between(0, 10), 4, 520, height - 8.0});
      settings.blur.border = Border::Normalize;
    }
    settings.selection.enabled = !boxes.empty();
    const std::vector routes = frames.expectSameBytes(settings, boxes);
    ++trials;
    joined += routes.at(0).starts_with("fixed, bytes: image >");
  });
  // A few settings give one of the planes a route that cannot be joined.
  EXPECT_GT(4 * joined, 3 * trials);
}

}  // namespace
}  // namespace xbin::test
